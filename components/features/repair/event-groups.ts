import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import type { Repairing } from '../../../src/app/repair/repairing';
import { counted } from '../../../src/core/words';
import { scratchesAmong, type Defect } from '../../../src/restore/defect';
import { EditorElement } from '../../base/editor-element';

/** Each recurring scratch, and what each template has found, to accept or reject at once. */
@customElement('burin-event-groups')
export class EventGroups extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        display: block;
        flex: none;
        max-height: 84px;
        overflow-y: auto;
      }
      label {
        padding: 0 4px 0 6px;
        font-size: 12px;
      }
      .clipped {
        flex: 1;
      }
      .muted {
        white-space: nowrap;
      }
    `,
  ];

  @property({ attribute: false }) repairing!: Repairing;

  override render(): TemplateResult {
    const { marked, templates } = this.repairing.review;
    const scratches = scratchesAmong(marked.value).map(({ group, rpm, events }) =>
      this.row(
        `Scratch ${group}, at ${rpm.toFixed(1)} rpm`,
        counted(events.length, 'turn'),
        events,
      ),
    );
    const likes = templates.value.map(({ name }) => {
      const events = marked.value.filter(({ template }) => template === name);
      return this.row(`Like ${name}`, `${events.length.toLocaleString('en')} found`, events);
    });
    return html`${scratches}${likes}`;
  }

  private row(label: string, count: string, events: readonly Defect[]): TemplateResult {
    const { repairing } = this;
    const ticked = events.filter((event) => repairing.review.isTicked(event)).length;
    return html`<label class="toggle" title="Accept or reject them all">
      <input
        type="checkbox"
        aria-label=${label}
        .checked=${live(ticked > 0 && ticked === events.length)}
        .indeterminate=${live(ticked > 0 && ticked < events.length)}
        ?disabled=${events.length === 0}
        @change=${() => repairing.tick(events, ticked < events.length)}
      />
      <span class="clipped">${label}</span>
      <span class="muted">${count}</span>
    </label>`;
  }
}
