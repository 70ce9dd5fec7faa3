import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { ArrowLeft, Pause, Play } from 'lucide';
import { isInPlace } from '../../../src/app/processes/processing';
import type { Trial } from '../../../src/app/processes/trial';
import { wholeSpan } from '../../../src/audio/recording';
import { formatTime, parseTime } from '../../../src/core/quantities';
import type { Span } from '../../../src/core/span';
import { counted, sentenceOf } from '../../../src/core/words';
import { reportOn } from '../../../src/edit/process-operation';
import { formatSeconds, lastingSettings } from '../../../src/flow/settings';
import { button, choicesOf, segments } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import './preset-controls';
import { MONITOR_LABELS, trialControls, trialStyles } from './trial-controls';

/** Any process, from its definition: its controls, what it found, and the ways to try and apply it. */
@customElement('burin-process-panel')
export class ProcessPanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    trialStyles,
    css`
      header {
        display: flex;
        align-items: center;
        gap: 2px;
        margin: 8px 0 0 -8px;
      }
      burin-preset-controls {
        --label-width: 44px;
      }
      .target {
        display: flex;
        align-items: center;
        justify-content: space-between;
        gap: 8px;
      }
      .stale {
        opacity: 0.5;
      }
    `,
  ];

  @property({ attribute: false }) trial!: Trial;

  override render(): TemplateResult {
    const { editor, trial } = this;
    const { title, help, parameters } = trial.definition;
    const hasPresets = Object.keys(lastingSettings(parameters, parameters)).length > 0;
    const back = {
      label: 'Back to all processes, without applying',
      run: () => editor.processing.close(),
    };
    return html`
      <header>
        ${button(back, { icon: ArrowLeft })}
        <h2 class="name">${trial.entry ? `Change ${title}` : title}</h2>
      </header>
      <div class="body">
        <p class="muted">${sentenceOf(help)}</p>
        ${hasPresets ? html`<burin-preset-controls .editor=${editor} .trial=${trial}></burin-preset-controls>` : nothing}
        ${trialControls(editor, trial)} ${this.target()} ${this.findings()}
      </div>
      <footer>${this.actions()}</footer>
    `;
  }

  private target(): TemplateResult | undefined {
    const { trial } = this;
    const target = trial.target.value;
    if (!target || trial.definition.scope === 'recording') return undefined;
    const { sampleRate } = trial.shape;
    const { span, mask, channels } = target;
    if (trial.entry && !mask)
      return html`${this.edge('From', 'startSample')}${this.edge('To', 'endSample')}`;
    const times =
      span && [span.startSample, span.endSample].map((sample) => formatTime(sample / sampleRate));
    const where = mask ? 'the selection' : (times?.join(' to ') ?? 'the whole recording');
    const widen = {
      label: 'Deselect, and act on the whole recording',
      run: () => this.editor.selecting.clear(),
    };
    const canWiden = (mask ?? span) && !trial.entry && trial.definition.scope === 'sound';
    return html`<p class="target">
      <span class=${canWiden ? '' : 'muted'}
        >Acts on ${where}${channels ? `, in ${counted(channels.length, 'channel')}` : ''}.</span
      >
      ${canWiden ? button(widen, { text: 'Use all' }) : nothing}
    </p>`;
  }

  private edge(label: string, side: keyof Span): TemplateResult {
    const { ownTarget, shape } = this.trial;
    const { span = wholeSpan(shape) } = ownTarget.value ?? {};
    const commit = (text: string): void => {
      ownTarget.value = {
        ...ownTarget.value,
        span: { ...span, [side]: parseTime(text, shape.sampleRate) },
      };
    };
    return html`<burin-text-field
      label=${label}
      tooltip="In the sound as it was before this step"
      .value=${`${formatSeconds(span[side] / shape.sampleRate, shape.sampleRate)} s`}
      .commit=${commit}
    ></burin-text-field>`;
  }

  private findings(): TemplateResult {
    const { trial, editor } = this;
    const [outcome, problem] = [trial.outcome.value, trial.problem.value];
    const isStale = outcome?.draft !== trial.draft.value;
    const sentences = outcome ? reportOn(outcome.operation, outcome.input.shape) : [];
    return html`<div role="status" aria-busy=${isStale && !problem}>
      ${problem ? html`<p class=${typeof trial.draft.value === 'string' ? '' : 'failed'}>${problem}</p>` : nothing}
      ${!outcome && !problem ? html`<p class="muted">Measuring…</p>` : nothing}
      ${sentences.map((sentence) => html`<p class=${isStale ? 'stale' : ''}>${sentence}</p>`)}
      ${editor.processing.fileOutcomes.value.map(
        ({ name, status, words }) => html`<p class=${status}><b>${name}</b>: ${words}</p>`,
      )}
    </div>`;
  }

  private actions(): TemplateResult {
    const { trial } = this;
    const { processing, player, document } = this.editor;
    const outcome = trial.outcome.value;
    const isReady = (): boolean => typeof trial.draft.value !== 'string';
    const isPlaying = player.isPlaying.value;
    const listen = {
      label: 'Hear it before applying it',
      run: () => (isPlaying ? player.stop() : processing.listen()),
      isEnabled: () => outcome !== undefined,
    };
    const apply = {
      label: trial.entry ? 'Change the step' : `Apply ${trial.definition.title}`,
      run: () => processing.apply(),
      isEnabled: () => isReady() && !trial.problem.value && !processing.isApplying.value,
    };
    const batch = {
      label: 'Run these settings on other files, and download the results',
      run: () => processing.runOnOtherFiles(trial),
      isEnabled: isReady,
    };
    const compares = outcome ? isInPlace(outcome) : trial.definition.scope === 'sound';
    const tooltip =
      'See and hear the sound with the process, without it (O), or only what it takes out';
    return html`
      ${compares ? segments('Compare', document.shown.monitor, choicesOf(MONITOR_LABELS), tooltip) : nothing}
      <div class="row">
        ${button(listen, { icon: isPlaying ? Pause : Play, text: 'Listen' })}
        ${button(batch, { text: 'Batch…' })} ${button(apply, { text: 'Apply', primary: true })}
      </div>
    `;
  }
}
