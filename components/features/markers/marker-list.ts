import {
  virtualize,
  virtualizerRef,
  type VirtualizerHostElement,
} from '@lit-labs/virtualizer/virtualize.js';
import { css, html, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { Trash2 } from 'lucide';
import { markingOf } from '../../../src/app/markers/marking';
import type { Marker } from '../../../src/audio/audio-file';
import { formatTime } from '../../../src/core/quantities';
import { LONGEST_LABEL } from '../../../src/markers/markers';
import { button } from '../../base/controls';
import { EditorElement } from '../../base/editor-element';

/** Every marker with its label. Enter keeps a label and goes on to the next. */
@customElement('burin-marker-list')
export class MarkerList extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        display: flex;
        flex-direction: column;
      }
      [role='list'] {
        flex: 1 1 0;
        min-height: 0 !important;
      }
      [role='listitem'] {
        display: flex;
        width: 100%;
        padding: 1px 0;
        border-radius: 5px;
      }
      [aria-current='true'] {
        background: var(--raised);
        box-shadow: inset 2px 0 var(--accent);
      }
      .time {
        border: 0;
        background: none;
        font-size: 12px;
      }
      input[type='text']:not(:hover, :focus) {
        border-color: transparent;
        background: none;
      }
    `,
  ];

  @query('[role=list]') private list?: VirtualizerHostElement;
  private current?: Marker;
  private scrolledTo?: Marker;

  override render(): TemplateResult {
    const marking = markingOf(this.editor);
    const current = (this.current = marking.current.value);
    void marking.wantsName.value;
    const renderItem = (marker: Marker, index: number): TemplateResult =>
      this.row(marker, index, marker === current);
    // By place, so that a row keeps the focus when its marker is renamed.
    const keyFunction = (_: Marker, index: number): number => index;
    return html`<div role="list" aria-label="Markers">
      ${virtualize({ scroller: true, items: [...this.editor.document.markers], renderItem, keyFunction })}
    </div>`;
  }

  override updated(): void {
    const { wantsName } = markingOf(this.editor);
    const isNaming = wantsName.peek();
    if (!this.current || (this.current === this.scrolledTo && !isNaming)) return;
    wantsName.value = false;
    this.scrolledTo = this.current;
    void this.reveal(this.editor.document.markers.indexOf(this.current), isNaming);
  }

  private async reveal(index: number, isNaming: boolean): Promise<void> {
    const field = (): HTMLInputElement | null =>
      this.renderRoot.querySelector(`input[data-index="${index}"]`);
    const virtualizer = this.list?.[virtualizerRef];
    const laidOut = (): Promise<void> | undefined => virtualizer?.layoutComplete.catch(() => {});
    if (!this.renderRoot.querySelector('input')) await laidOut();
    virtualizer?.element(index)?.scrollIntoView({ block: 'nearest' });
    if (!isNaming) return;
    if (!field()) await laidOut();
    field()?.focus();
    field()?.select();
  }

  private row(marker: Marker, index: number, isCurrent: boolean): TemplateResult {
    const marking = markingOf(this.editor);
    const time = formatTime(marker.sample / this.editor.document.shape.sampleRate, 2);
    const remove = { label: `Delete the marker at ${time}`, run: () => marking.remove([marker]) };
    return html`<div role="listitem" aria-current=${isCurrent}>
      <button class="time" title="Go to this marker" @click=${() => marking.goTo(marker)}>
        ${time}
      </button>
      <input
        type="text"
        aria-label="Label ${index + 1}"
        data-index=${index}
        maxlength=${LONGEST_LABEL}
        .value=${marker.label}
        @focus=${() => marking.choose(marker)}
        @change=${(event: Event) => marking.rename(marker, (event.target as HTMLInputElement).value)}
        @keydown=${(event: KeyboardEvent) => this.onKeyDown(event, marker, index)}
      />
      ${button(remove, { icon: Trash2 })}
    </div>`;
  }

  private onKeyDown(event: KeyboardEvent, { label }: Marker, index: number): void {
    const field = event.target as HTMLInputElement;
    if (event.isComposing || !['Enter', 'Escape'].includes(event.key)) return;
    event.preventDefault();
    if (event.key === 'Escape') field.value = label;
    if (event.key === 'Enter' && index + 1 < this.editor.document.markers.length)
      void this.reveal(index + 1, true);
    else field.blur();
  }
}
