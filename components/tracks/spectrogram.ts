import { effect } from '@preact/signals-core';
import { css, type TemplateResult, html } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { savePicture } from '../../src/app/picture-file';
import { spectrogramPicture, type SpectrogramPicture } from '../../src/app/spectrogram';
import type { Quality } from '../../src/view/tiles';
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
  private stopWatching?: () => void;

  constructor() {
    super();
    new Redraw(this, (size) => this.draw(size));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // The picture is outdated from the moment of a change, and not from the next frame.
    this.stopWatching = effect(() => {
      this.watchSubject();
      this.setQuality('outdated');
    });
    this.editor.savePicture.value = (size) => {
      const [width, height] = [this.clientWidth, this.clientHeight].map((side) =>
        Math.round(side * devicePixelRatio),
      );
      void savePicture(this.editor, size ?? { width, height }, size ? undefined : devicePixelRatio);
    };
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopWatching?.();
    this.editor.savePicture.value = undefined;
    this.shown?.picture.dispose();
    this.shown = undefined;
  }

  override render(): TemplateResult {
    return html`<div role="img" aria-label="Spectrogram"></div>`;
  }

  private draw({ height, pixelRatio }: Size): void {
    const { editor } = this;
    const device = editor.engine.device.value;
    this.watchSubject();
    try {
      if (!this.shown || this.shown.device !== device) {
        this.shown?.picture.dispose();
        this.shown = undefined;
        this.shown = { device, picture: spectrogramPicture(editor.document, editor, device) };
        this.holder?.replaceChildren(this.shown.picture.canvas);
      }
      this.setQuality(
        this.shown.picture.draw(editor.document.viewport.time.value, height, pixelRatio),
      );
    } catch (error) {
      if (!device) throw error;
      editor.engine.fail(error);
    }
  }

  /** Subscribes to all that the picture's cells depend on. */
  private watchSubject(): void {
    const { document, display, engine } = this.editor;
    const { time, frequency, channels } = document.viewport;
    const settings = [display.drawn, display.stft, display.split, display.splitAt];
    for (const part of [
      ...settings,
      time,
      frequency,
      channels,
      document.shown.stages,
      engine.device,
    ])
      void part.value;
  }

  private setQuality(quality: Quality): void {
    this.dataset.quality = this.editor.display.quality.value = quality;
  }
}
