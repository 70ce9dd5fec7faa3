import { css, type TemplateResult, html } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { savePicture } from '../../src/app/picture-file';
import { spectrogramPicture, type SpectrogramPicture } from '../../src/app/spectrogram';
import { EditorElement } from '../base/editor-element';
import { Redraw, type Size } from '../base/redraw';

/** The picture itself. Its `data-quality` says how far it is from finished. */
@customElement('burin-spectrogram')
export class Spectrogram extends EditorElement {
  static override styles = [
    EditorElement.styles,
    css`
      div,
      canvas {
        display: block;
        width: 100%;
        height: 100%;
      }
    `,
  ];

  @query('div') private holder?: HTMLElement;
  private shown?: { picture: SpectrogramPicture; device?: GPUDevice };

  constructor() {
    super();
    new Redraw(this, (size) => this.draw(size));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.editor.savePicture.value = () => {
      // A WebGPU canvas can be copied only in the task that drew it.
      const picture = this.draw({ height: this.clientHeight, pixelRatio: devicePixelRatio });
      savePicture(this.editor, picture.canvas, this.clientHeight);
    };
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.editor.savePicture.value = undefined;
    this.shown?.picture.dispose();
    this.shown = undefined;
  }

  override render(): TemplateResult {
    return html`<div role="img" aria-label="Spectrogram"></div>`;
  }

  private draw({ height, pixelRatio }: Omit<Size, 'width'>): SpectrogramPicture {
    const { editor } = this;
    const device = editor.engine.device.value;
    if (!this.shown || this.shown.device !== device) {
      this.shown?.picture.dispose();
      this.shown = { device, picture: spectrogramPicture(editor.document, editor, device) };
      this.holder?.replaceChildren(this.shown.picture.canvas);
    }
    this.dataset.quality = this.shown.picture.draw(height, pixelRatio);
    return this.shown.picture;
  }
}
