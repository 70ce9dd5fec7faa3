import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { exportSettingsOf } from '../../src/app/export-settings';
import { clippingCheckOf } from '../../src/app/levels/clipping';
import { FILE_TYPES } from '../../src/audio/file-types';
import { gainToDb } from '../../src/core/numbers';
import { formatTime } from '../../src/core/quantities';
import type { Span } from '../../src/core/span';
import { counted } from '../../src/core/words';
import { formatLevel } from '../../src/levels/levels';
import { button } from '../base/controls';
import { EditorElement } from '../base/editor-element';

/** In dBFS. A lossy coding raises the peaks, so it needs more room. */
const SAFE_PEAK = { lossless: -0.1, lossy: -1 };

/** Says that an export would clip, and offers the two ways out. */
@customElement('burin-clipping-offer')
export class ClippingOffer extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      [role='alert'] {
        padding: 1px 10px 4px;
        border: 1px solid var(--danger);
        border-radius: 5px;
      }
    `,
  ];

  /** The sound that must stay within full scale. */
  @property({ attribute: false }) spans: readonly Span[] = [];
  @state() private isLowering = false;

  override updated(changed: Map<string, unknown>): void {
    const { document, activity, dialog } = this.editor;
    if (changed.has('spans') && dialog.peek() === 'export')
      void clippingCheckOf(document).find(this.spans, activity);
  }

  override render(): TemplateResult | typeof nothing {
    const { document } = this.editor;
    const [check, settings] = [clippingCheckOf(document), exportSettingsOf(document)];
    const overs = check.knownIn(this.spans);
    if (!overs?.count) return nothing;
    const peak = SAFE_PEAK[FILE_TYPES[settings.container.value].lossy ? 'lossy' : 'lossless'];
    const lower = {
      label: `Add a step that normalises the recording to ${formatLevel(peak, 'dBFS')}`,
      run: async (): Promise<void> => {
        this.isLowering = true;
        await check.lowerTo(peak);
        this.isLowering = false;
      },
      isEnabled: () => !this.isLowering,
    };
    const float = {
      label: 'Keep every sample as it is, for more work in another program',
      run: (): void => {
        settings.container.value = 'wav';
        settings.sampleFormat.value = 'f32';
      },
    };
    const [excess, first] = [
      formatLevel(gainToDb(overs.peak), 'dB'),
      formatTime(overs.firstSample / document.shape.sampleRate, 1),
    ];
    return html`<div role="alert">
      <p>
        <b>This would clip</b> ${counted(overs.count, 'sample')}, by up to ${excess}, from ${first}
        on.
      </p>
      <div class="row">
        ${button(lower, { text: this.isLowering ? 'Lowering…' : 'Lower the level' })}
        ${button(float, { text: 'Write 32-bit float WAV' })}
      </div>
    </div>`;
  }
}
