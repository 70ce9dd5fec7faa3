import {
  virtualize,
  virtualizerRef,
  type VirtualizerHostElement,
} from '@lit-labs/virtualizer/virtualize.js';
import { css, html, type TemplateResult } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { Repairing } from '../../../src/app/repair/repairing';
import { formatTime } from '../../../src/core/quantities';
import { isMouth, type Defect } from '../../../src/restore/defect';
import { strengthInWords, TRAITS } from '../../../src/restore/methods';
import { channelName } from '../../../src/view/lanes';
import { EditorElement } from '../../base/editor-element';
import { STATUS_COLOURS } from './marks';

function nounOf(event: Defect): string {
  if (event.recurrence) return `scratch ${event.recurrence.group}`;
  return isMouth(event) ? 'mouth click' : event.kind;
}

/** One event: a tick to repair it, and a button that goes to it. */
@customElement('burin-event-row')
export class EventRow extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        width: 100%;
      }
      div {
        display: flex;
        align-items: center;
        padding-left: 6px;
        border-radius: 5px;
      }
      div:has([aria-current='true']) {
        background: var(--raised);
        box-shadow: inset 2px 0 var(--accent);
      }
      button {
        flex: 1;
        height: 26px;
        padding: 0 4px 0 8px;
        border: 0;
        background: none;
        font-size: 12px;
      }
      .kind {
        flex: 1;
        text-align: left;
      }
    `,
  ];

  @property({ attribute: false }) repairing!: Repairing;
  @property({ attribute: false }) event!: Defect;

  override render(): TemplateResult {
    const { event, repairing } = this;
    const { review } = repairing;
    const { sampleRate, channelCount } = this.editor.document.shape;
    const status = review.statusOf(event);
    const time = formatTime(event.startSample / sampleRate);
    const channel = channelCount > 1 ? ` ${channelName(event.channel, channelCount)}` : '';
    const isPlain = status === 'sure' || status === 'accepted';
    return html`<div>
      <input
        type="checkbox"
        aria-label="Repair the ${event.kind} at ${time}${channel}"
        title="Ticked events are repaired. Untick a repaired one to take its repair back (A, X)"
        .checked=${live(review.isTicked(event))}
        @change=${() => repairing.tick([event], !review.isTicked(event))}
      />
      <button
        title="Go to this event"
        aria-current=${review.current.value === event}
        @click=${() => repairing.goTo(event)}
      >
        <span>${time}${channel}</span>
        <span class="kind clipped" style=${styleMap({ color: STATUS_COLOURS[status] })}
          >${isPlain ? nounOf(event) : `${status} ${nounOf(event)}`}</span
        >
        <span class="muted">${strengthInWords(event.strength, TRAITS[review.method.value])}</span>
      </button>
    </div>`;
  }
}

/** Makes only the rows in view, however many events there are. */
@customElement('burin-event-list')
export class EventList extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        display: flex;
        flex-direction: column;
      }
      div {
        flex: 1 1 0;
        min-height: 0 !important;
      }
    `,
  ];

  @property({ attribute: false }) repairing!: Repairing;
  @query('div') private list?: VirtualizerHostElement;
  private current?: Defect;
  private scrolledTo?: Defect;

  override render(): TemplateResult {
    const { editor, repairing } = this;
    const { listed, current } = repairing.review;
    this.current = current.value;
    const renderItem = (event: Defect): TemplateResult =>
      html`<burin-event-row
        role="listitem"
        .editor=${editor}
        .repairing=${repairing}
        .event=${event}
      ></burin-event-row>`;
    return html`<div role="list" aria-label="Events">
      ${virtualize({ scroller: true, items: [...listed.value], renderItem })}
    </div>`;
  }

  override updated(): void {
    if (!this.current || this.current === this.scrolledTo) return;
    this.scrolledTo = this.current;
    const index = this.repairing.review.listed.peek().indexOf(this.current);
    if (index >= 0)
      this.list?.[virtualizerRef]?.element(index)?.scrollIntoView({ block: 'nearest' });
  }
}
