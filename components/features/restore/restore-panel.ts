import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { ChevronDown, ChevronRight, Pause, Play, Stethoscope } from 'lucide';
import type { Plan, PlannedStep } from '../../../src/app/restore/plan';
import type { Restoring } from '../../../src/app/restore/restoring';
import { counted } from '../../../src/core/words';
import { FAULT_TITLES, NOTHING_WRONG, type Fault } from '../../../src/diagnosis/faults';
import { button, choicesOf, segments, toggle } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import { MONITOR_LABELS, trialControls, trialStyles } from '../process/trial-controls';

/** What is wrong with the recording, and the steps that would cure it. */
@customElement('burin-restore-panel')
export class RestorePanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    trialStyles,
    css`
      ol {
        margin: 0;
        padding: 0;
        list-style: none;
      }
      li {
        margin-bottom: 6px;
        padding: 2px 8px 6px;
        border: 1px solid var(--line);
        border-radius: 6px;
      }
      li.chosen {
        border-color: var(--accent);
      }
      li > p {
        margin: 0;
      }
      li header {
        display: flex;
        align-items: center;
        gap: 8px;
        min-height: 28px;
        white-space: nowrap;
        font-weight: 600;
      }
      li header > button {
        height: 22px;
        padding: 0 6px 0 2px;
        gap: 1px;
        font-size: 12px;
        font-weight: 400;
      }
      .severity {
        flex: 1;
        font-size: 11px;
        font-weight: 400;
      }
      .slight {
        color: var(--muted);
      }
      .moderate {
        color: var(--accent);
      }
      .severe {
        color: var(--danger);
      }
      .dropped > p,
      .dropped .severity {
        text-decoration: line-through;
      }
    `,
  ];

  @property({ attribute: false }) restoring!: Restoring;

  override render(): TemplateResult {
    const { plan, examining } = this.restoring;
    if (examining.task.value) return this.progress();
    if (!plan.value?.steps.length) return this.invitation(plan.value !== undefined);
    const { steps } = plan.value;
    return html`<h2>${counted(steps.length, 'fault')}, in the order of repair</h2>
      <div class="body">
        <ol>
          ${steps.map((step) => this.step(plan.value as Plan, step))}
        </ol>
      </div>
      <footer>${this.actions(plan.value)}</footer>`;
  }

  private invitation(isClean: boolean): TemplateResult {
    const examine = {
      label: 'Find what is wrong, and propose what to do',
      run: () => this.restoring.examine(),
    };
    return html`<h2>Restore</h2>
      <p class="muted">
        Looks for clipping, clicks, crackle, hum, noise and reverberation, and proposes a step for
        each. Nothing changes until you apply them.
      </p>
      <div class="row">
        ${button(examine, { icon: Stethoscope, text: 'Examine the recording', primary: true })}
      </div>
      <p role="status">${isClean ? NOTHING_WRONG : nothing}</p>`;
  }

  private progress(): TemplateResult {
    const { progress, examining } = this.restoring;
    const { seeking = 'clipping', found = [] } = progress.value ?? {};
    return html`<h2>Examining</h2>
      <ol>
        ${found.map(
          (fault) =>
            html`<li>
              <header>${FAULT_TITLES[fault.kind]} ${severityOf(fault)}</header>
              <p class="muted">${fault.description}</p>
            </li>`,
        )}
      </ol>
      <p role="status">Looking for ${FAULT_TITLES[seeking].toLowerCase()}…</p>
      <div class="row">${button({ label: 'Stop examining', run: () => examining.cancel() })}</div>`;
  }

  private step({ chosen }: Plan, step: PlannedStep): TemplateResult {
    const { fault, trial, isKept } = step;
    const { title } = trial.definition;
    const isChosen = chosen.value === step && isKept.value;
    const choose = {
      label: `See and hear ${title} by itself, and change its settings`,
      run: () => (chosen.value = isChosen ? undefined : step),
      isEnabled: () => isKept.value,
    };
    return html`<li class=${isChosen ? 'chosen' : isKept.value ? '' : 'dropped'}>
      <header>
        ${toggle(FAULT_TITLES[fault.kind], isKept, `Untick to do without ${title}`)}
        ${severityOf(fault)}
        ${button(choose, { icon: isChosen ? ChevronDown : ChevronRight, text: title, pressed: isChosen })}
      </header>
      <p class="muted">${fault.description}</p>
      ${isChosen ? trialControls(this.editor, trial) : nothing}
    </li>`;
  }

  private actions({ kept, chosen }: Plan): TemplateResult {
    const { restoring } = this;
    const { player, document } = this.editor;
    const [isPlaying, problem] = [player.isPlaying.value, restoring.problem.value];
    const alone = chosen.value?.isKept.value && chosen.value.trial.definition.title;
    const listen = {
      label: 'Hear it before applying it',
      run: () => (isPlaying ? player.stop() : player.play()),
    };
    const discard = { label: 'Forget these steps', run: () => restoring.discard() };
    const apply = {
      label: 'Add the ticked steps to the history',
      run: () => restoring.apply(),
      isEnabled: () => kept.value.length > 0 && !problem && !restoring.isApplying.value,
    };
    const tooltip =
      'See and hear the sound with the steps, without them (O), or only what they take out';
    return html`<p role="status" class=${problem ? 'failed' : 'muted'}>
        ${problem ?? (alone ? `Comparing before and after ${alone}.` : 'Comparing all the ticked steps.')}
      </p>
      ${segments('Compare', document.shown.monitor, choicesOf(MONITOR_LABELS), tooltip)}
      <div class="row">
        ${button(listen, { icon: isPlaying ? Pause : Play, text: 'Listen' })}
        ${button(discard, { text: 'Discard' })}
        ${button(apply, { text: `Apply ${counted(kept.value.length, 'step')}`, primary: true })}
      </div>`;
  }
}

function severityOf({ severity }: Fault): TemplateResult {
  return html`<span class="severity ${severity}">${severity}</span>`;
}
