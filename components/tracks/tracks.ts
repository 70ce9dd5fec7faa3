import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { EditorElement } from '../base/editor-element';
import { Redraw } from '../base/redraw';
import { sampleToX } from '../../src/view/time-axis';
import { FREQUENCY_RULER_WIDTH, LEGEND_WIDTH } from '../../src/view/rulers';
import { featuresOf, slotContent } from '../feature';
import './overview';
import './spectrogram-stage';
import './time-ruler';
import './waveform';

/** Everything that lies on the time axis. All of it is made anew for each document. */
@customElement('burin-tracks')
export class Tracks extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      :host {
        position: relative;
        display: flex;
        flex-direction: column;
        padding: 6px 0 4px;
        outline: none !important;
      }
      :host([tabbed-to]) {
        box-shadow: inset 0 0 0 2px var(--selection);
      }
      .between-gutters {
        flex: none;
        margin: 0 var(--right-gutter) 0 var(--left-gutter);
      }
      .stage {
        display: grid;
        flex: 1;
        grid-template: minmax(0, 1fr) / minmax(0, 1fr);
        min-height: 0;
      }
      .playhead {
        position: absolute;
        inset: calc(clamp(16px, 8vh - 35px, 32px) + 16px) auto 4px var(--left-gutter);
        width: 1px;
        background: #fffd;
        pointer-events: none;
        will-change: transform;
      }
      .playhead::before {
        content: '';
        position: absolute;
        left: -4.5px;
        border: 5px solid transparent;
        border-top: 7px solid #fff;
      }
    `,
  ];

  private readonly playhead = Object.assign(document.createElement('div'), {
    className: 'playhead',
  });

  constructor() {
    super();
    // `:focus-visible` would also frame the picture at every shortcut pressed after a click.
    this.addEventListener(
      'keyup',
      ({ key }) => key === 'Tab' && this.toggleAttribute('tabbed-to', true),
    );
    this.addEventListener('blur', () => this.removeAttribute('tabbed-to'));
    new Redraw(this, ({ width }) => {
      this.editor.display.width.value = Math.max(1, width - FREQUENCY_RULER_WIDTH - LEGEND_WIDTH);
      const time = this.editor.document.viewport.time.value;
      const x = sampleToX(time, this.editor.player.position.value);
      this.playhead.hidden = x < 0 || x > time.width + 0.5;
      this.playhead.style.transform = `translateX(${Math.floor(x)}px)`;
    });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.tabIndex = 0;
    this.role = 'group';
    this.ariaLabel =
      'Recording. Arrow keys pan, plus and minus zoom, question mark lists all keys.';
  }

  override render(): TemplateResult {
    const { editor } = this;
    const spectrogram = html`<burin-spectrogram-stage .editor=${editor}></burin-spectrogram-stage>`;
    const tracks = html`
      <burin-overview class="between-gutters" .editor=${editor}></burin-overview>
      <burin-time-ruler class="between-gutters" .editor=${editor}></burin-time-ruler>
      <burin-waveform class="between-gutters" .editor=${editor}></burin-waveform>
      ${featuresOf(editor).map((feature) => feature.track?.())}
      <div class="stage">${slotContent(editor, 'stage') ?? spectrogram}</div>
    `;
    return html`${keyed(editor.document.shape, tracks)}${this.playhead}`;
  }
}
