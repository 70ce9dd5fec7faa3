import { signal } from '@preact/signals-core';
import { css } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { SpectrumView } from '../../../src/app/spectrum/spectrum-view';
import { clamp, range } from '../../../src/core/numbers';
import { describePitch } from '../../../src/core/pitch';
import { formatFrequency } from '../../../src/core/quantities';
import type { SpectralPeak, Spectrum } from '../../../src/levels/spectrum';
import { hzToY, yToHz, type FrequencyAxis } from '../../../src/view/frequency-axis';
import { drawTag } from '../../../src/view/rulers';
import { frequencyTicks } from '../../../src/view/ticks';
import { CanvasElement } from '../../base/canvas-element';
import { pointIn } from '../../base/pointer';
import type { Size } from '../../base/redraw';

export const EDITED_COLOUR = '#f5a742';
export const ORIGINAL_COLOUR = '#8fb4d9';

const LEFT = 32;
const TOP = 6;
const BOTTOM = 18;
const DEPTH_DB = 120;
const GRID_DB = 20;
const TICK_PIXELS = 34;
const LABEL_PIXELS = 46;

/** The area of the curves. Frequency runs from left to right, over the band that the picture shows. */
interface Area {
  readonly axis: FrequencyAxis;
  readonly width: number;
  readonly height: number;
}

const xOf = ({ axis, width }: Area, hz: number): number => width - hzToY(axis, hz, width);
const hzAt = ({ axis, width }: Area, x: number): number => yToHz(axis, width - x, width);
const yOf = ({ height }: Area, levelDb: number): number =>
  height * clamp(-levelDb / DEPTH_DB, 0, 1);

/** The highest level under a pixel, so that no peak is lost, or between bins a straight line. */
function levelAt({ levels, hzPerBin }: Spectrum, area: Area, x: number): number {
  const [low, high] = [x - 0.5, x + 0.5].map((edge) =>
    clamp(hzAt(area, edge) / hzPerBin, 0, levels.length - 1),
  );
  const below = Math.min(Math.floor(low), levels.length - 2);
  const between = levels[below] + (low - below) * (levels[below + 1] - levels[below]);
  return levels
    .subarray(Math.ceil(low), Math.floor(high) + 1)
    .reduce((most, level) => Math.max(most, level), between);
}

function drawGrid(context: CanvasRenderingContext2D, area: Area): void {
  const { axis, width, height } = area;
  context.fillStyle = '#0e1014';
  context.fillRect(0, 0, width, height);
  const line = (
    label: string,
    x: number,
    y: number,
    ...box: [number, number, number, number]
  ): void => {
    context.fillStyle = '#262b35';
    context.fillRect(...box);
    context.fillStyle = '#a3abb8';
    context.fillText(label, x, y);
  };
  context.textAlign = 'right';
  for (let depth = 0; depth < DEPTH_DB; depth += GRID_DB) {
    const y = Math.round(yOf(area, -depth));
    line(depth > 0 ? `−${depth}` : '0 dB', -4, y + 4, 0, y, width, 1);
  }
  context.textAlign = 'center';
  let lastX = Infinity;
  for (const { position, label } of frequencyTicks(axis, width).toSorted(
    (a, b) => a.position - b.position,
  )) {
    const x = Math.round(width - position);
    if (!label || lastX - x < TICK_PIXELS || x > width - 8) continue;
    line(label, x, height + 13, x, 0, 1, height);
    lastX = x;
  }
}

function drawCurve(
  context: CanvasRenderingContext2D,
  area: Area,
  spectrum: Spectrum,
  colour: string,
): void {
  context.beginPath();
  for (const x of range(area.width + 1)) context.lineTo(x, yOf(area, levelAt(spectrum, area, x)));
  context.strokeStyle = colour;
  context.stroke();
}

/** The louder of two peaks that are too close to both be named keeps its name. */
function drawPeaks(
  context: CanvasRenderingContext2D,
  area: Area,
  peaks: readonly SpectralPeak[],
): void {
  const named: number[] = [];
  context.fillStyle = '#e3e6ec';
  for (const { hz, levelDb } of peaks.toSorted((a, b) => b.levelDb - a.levelDb)) {
    const [x, y] = [xOf(area, hz), yOf(area, levelDb)];
    if (x < 0 || x > area.width) continue;
    context.fillRect(x - 1.5, y - 1.5, 3, 3);
    if (named.some((other) => Math.abs(other - x) < LABEL_PIXELS)) continue;
    named.push(x);
    const middle = clamp(x, LABEL_PIXELS / 2, area.width - LABEL_PIXELS / 2);
    context.fillText(formatFrequency(Number(hz.toPrecision(3))), middle, Math.max(11, y - 6));
  }
}

/** The spectrum's curves, with the level under the pointer. */
@customElement('burin-spectrum-plot')
export class SpectrumPlot extends CanvasElement {
  static override styles = [
    CanvasElement.styles,
    css`
      :host {
        height: clamp(200px, 34vh, 460px);
        cursor: crosshair;
      }
    `,
  ];

  @property({ attribute: false }) view!: SpectrumView;
  private readonly pointerX = signal<number | undefined>(undefined);

  override connectedCallback(): void {
    super.connectedCallback();
    this.role = 'img';
    this.ariaLabel = 'Level against frequency';
    this.onpointermove = (event) => (this.pointerX.value = pointIn(this, event).x - LEFT);
    this.onpointerleave = () => (this.pointerX.value = undefined);
  }

  protected draw(context: CanvasRenderingContext2D, size: Size): void {
    const axis = { ...this.editor.document.viewport.frequency.value, scale: 'log' } as const;
    const area = { axis, width: size.width - LEFT, height: size.height - TOP - BOTTOM };
    context.translate(LEFT, TOP);
    context.font = '11px system-ui, sans-serif';
    drawGrid(context, area);
    const [spectra, x] = [this.view.spectra.value, this.pointerX.value];
    if (!spectra) return;
    if (spectra.original) drawCurve(context, area, spectra.original, ORIGINAL_COLOUR);
    drawCurve(context, area, spectra.edited, EDITED_COLOUR);
    drawPeaks(context, area, spectra.peaks);
    if (x === undefined || x < 0) return;
    const [hz, level] = [
      hzAt(area, x),
      levelAt(spectra.edited, area, x).toFixed(1).replace('-', '−'),
    ];
    context.fillStyle = '#ffffff55';
    context.fillRect(x, 0, 1, area.height);
    drawTag(
      context,
      `${formatFrequency(hz)}  ${describePitch(hz)}  ${level} dB`,
      area.width - 4,
      4,
      true,
    );
  }
}
