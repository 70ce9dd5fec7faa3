import { css } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { clamp } from '../../../../../src/core/numbers';
import { reductionAt } from '../../../../../src/processes/denoise/curve';
import type { NoisePrint } from '../../../../../src/processes/denoise/print';
import type { Size } from '../../../../base/redraw';
import { LOWEST_HZ, PLOT_LEFT, SpectrumElement } from './spectrum-element';

const MARGIN = { top: 22, bottom: 18 };
const RANGE_DB = 90;
const GRID_DB = 30;

/** The spectra of the sound, of its noise, and of the noise that will be left. */
@customElement('burin-noise-plot')
export class NoisePlot extends SpectrumElement {
  static override styles = [
    SpectrumElement.styles,
    css`
      :host {
        height: 132px;
      }
    `,
  ];

  @property({ attribute: false }) print?: NoisePrint;

  protected draw(context: CanvasRenderingContext2D, size: Size): void {
    const { print, settings } = this;
    if (!print) return;
    const bands = print.edgesHz
      .map((edge, band) => ({ band, hz: (edge + (print.edgesHz[band - 1] ?? 0)) / 2 }))
      .filter(({ hz }) => hz >= LOWEST_HZ && hz <= this.sampleRate / 2);
    const loudest = Math.max(
      ...bands.map(({ band }) => Math.max(print.soundDb[band], print.noiseDb[band])),
    );
    const top = 10 * Math.ceil(loudest / 10);
    const yOf = (db: number): number =>
      MARGIN.top + clamp((top - db) / RANGE_DB, 0, 1) * (size.height - MARGIN.top - MARGIN.bottom);
    this.drawGrid(
      context,
      size,
      [0, 1, 2, 3].map((line) => top - line * GRID_DB),
      yOf,
    );

    const traces: [string, string, (band: number, hz: number) => number][] = [
      ['Sound', 'selection', (band) => print.soundDb[band]],
      ['Noise', 'danger', (band) => print.noiseDb[band] + settings.threshold],
      ['Noise left', 'accent', (band, hz) => print.noiseDb[band] - reductionAt(settings, hz)],
    ];
    Object.assign(context, {
      font: '11px system-ui, sans-serif',
      textAlign: 'left',
      lineJoin: 'round',
    });
    let legendX = PLOT_LEFT;
    for (const [label, colour, levelOf] of traces) {
      context.fillStyle = context.strokeStyle = this.colour(colour);
      context.beginPath();
      for (const { band, hz } of bands) context.lineTo(this.xOf(hz), yOf(levelOf(band, hz)));
      context.stroke();
      context.fillText(label, legendX, 14);
      legendX += context.measureText(label).width + 14;
    }
  }
}
