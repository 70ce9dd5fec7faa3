import { css, html, nothing, unsafeCSS, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { Check, ChevronLeft, ChevronRight, Download, Play, ScanSearch, Search, X } from 'lucide';
import type { RepairCommands } from '../../../src/app/repair/commands';
import type { Repairing } from '../../../src/app/repair/repairing';
import type { Review } from '../../../src/app/repair/review';
import { countInWords, countKinds, isMouth } from '../../../src/restore/defect';
import {
  METHODS,
  sensitivityToThreshold,
  strengthInWords,
  thresholdToSensitivity,
  TRAITS,
  type Method,
} from '../../../src/restore/methods';
import { unrepairableInWords } from '../../../src/restore/unrepairable';
import { binding, button, dropdown, segments, slider, toggle } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';
import './event-groups';
import './event-list';
import { UNREPAIRABLE_COLOUR } from './marks';
import './template-list';

/** Find the clicks and long pulses, go through them, and repair them. */
@customElement('burin-repair-panel')
export class RepairPanel extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        --value-width: 34px;
        display: flex;
        flex: 1;
        flex-direction: column;
        padding-top: 10px;
      }
      .row {
        margin: 3px 0;
      }
      burin-event-list {
        flex: 1;
        min-height: 104px;
        margin: 6px 0;
        border-block: 1px solid var(--line);
      }
      p {
        margin: 6px 0;
      }
      .row.unrepairable > p {
        flex: 1;
        color: ${unsafeCSS(UNREPAIRABLE_COLOUR)};
      }
      .row.unrepairable > button {
        flex: none;
        width: auto;
      }
      [role='alert'] {
        color: var(--accent);
      }
    `,
  ];

  @property({ attribute: false }) repairing!: Repairing;
  @property({ attribute: false }) commands!: RepairCommands;

  override render(): TemplateResult {
    const { method, review } = this.repairing;
    const search = review.search.value;
    const methods = METHODS.map((name) => [name, TRAITS[name].label] as const);
    const isCurrent = search?.method === method.value && !review.isStale.value;
    return html`
      ${dropdown('Detector', method, methods, 'Burin’s own, or one of the published methods for long pulses')}
      <div class="row">
        ${button(this.commands.find, { icon: Search, text: 'Find clicks', primary: !isCurrent })}
        ${button(this.commands.like, { icon: ScanSearch, text: 'Find like this' })}
      </div>
      ${
        search || review.events.value.length > 0
          ? this.findings(review, review.method.value)
          : html`<p class="muted">
              Marks every click, scratch and dropout. Nothing changes until you repair, and then
              only the marked samples do.
            </p>`
      }
      <burin-template-list
        .editor=${this.editor}
        .repairing=${this.repairing}
      ></burin-template-list>
    `;
  }

  private findings(review: Review, method: Method): TemplateResult {
    const { commands, editor, repairing } = this;
    const doubtful = review.doubtful.value;
    const { editedChannels, shape } = editor.document;
    const hasLock = editedChannels.value.length < shape.channelCount;
    const exporting = (format: 'csv' | 'labels', label: string, text: string): TemplateResult =>
      button({ label, run: () => repairing.exportEvents(format) }, { icon: Download, text });
    const lists = [
      [false, `All ${review.marked.value.length.toLocaleString('en')}`],
      [true, `Doubtful ${doubtful.length.toLocaleString('en')}`],
    ] as const;
    return html`
      ${this.thresholdControl(review, method)} ${this.mouthControl(review)}
      ${this.unrepairable(review)} ${segments('Events to list', review.onlyDoubtful, lists)}
      <burin-event-groups .editor=${editor} .repairing=${repairing}></burin-event-groups>
      <burin-event-list .editor=${editor} .repairing=${repairing}></burin-event-list>
      <div class="row">
        ${button(commands.previous, { icon: ChevronLeft })}
        ${button(commands.accept, { icon: Check, text: 'Accept' })}
        ${button(commands.reject, { icon: X, text: 'Reject' })}
        ${button(commands.next, { icon: ChevronRight })}
      </div>
      <div class="row">
        ${button(commands.before, { icon: Play, text: 'Before' })}
        ${button(commands.after, { icon: Play, text: 'After' })}
        ${button(commands.removed, { icon: Play, text: 'Removed' })}
      </div>
      ${
        review.isStale.value
          ? html`<p role="alert">The sound has changed since the search. Find the clicks again.</p>`
          : html`<p role="status">
              To repair:
              ${countInWords(countKinds(review.toRepair.value))}${hasLock ? ', on the unlocked channels' : ''}.
            </p>`
      }
      <div class="row">
        ${button(commands.all, { text: 'Repair all', primary: true })}
        ${button(commands.selected, { text: 'Repair in selection' })}
      </div>
      <div class="row">
        ${exporting('csv', 'Export the events as CSV', 'CSV')}
        ${exporting('labels', 'Export the events as Audacity labels', 'Audacity labels')}
      </div>
    `;
  }

  /** Only speech has mouth clicks. */
  private mouthControl(review: Review): TemplateResult | typeof nothing {
    if (!review.events.value.some(isMouth)) return nothing;
    const bound = binding(review.mouthClicks.value, (mouthClicks) =>
      review.change({ mouthClicks }),
    );
    return toggle('Mouth clicks too', bound, 'Count lip smacks and hard consonants as damage');
  }

  private unrepairable(review: Review): TemplateResult | typeof nothing {
    const damage = review.search.value?.unrepairable ?? [];
    if (damage.length === 0 || review.isStale.value) return nothing;
    const show = { label: 'Go to the next of them', run: () => this.repairing.showUnrepairable() };
    return html`<div class="row unrepairable">
      <p>Cannot repair ${unrepairableInWords(damage, 'remedy')}.</p>
      ${button(show, { text: 'Show' })}
    </div>`;
  }

  private thresholdControl(review: Review, method: Method): TemplateResult {
    const threshold = review.threshold.value;
    if (method === 'burin') {
      const sensitivity = binding(Math.round(thresholdToSensitivity(threshold)), (value) =>
        review.setThreshold(sensitivityToThreshold(value)),
      );
      const tooltip = 'More finds fainter clicks, and risks the attacks of notes';
      return slider('Sensitivity', sensitivity, { min: 0, max: 100, tooltip, format: String });
    }
    const traits = TRAITS[method];
    const bound = binding(threshold, (value) => review.setThreshold(value));
    return slider('Threshold', bound, {
      min: traits.least,
      max: traits.most,
      step: 0.01,
      tooltip: `The usual threshold is ${traits.usual}`,
      format: (value) => strengthInWords(value, traits),
    });
  }
}
