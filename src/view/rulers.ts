// The axes round a picture, for the page and for saved images alike. All in CSS pixels.
import { clamp } from '../core/numbers';
import type { FrequencyAxis } from './frequency-axis';
import type { Lane } from './lanes';
import type { Legend } from './legend';
import { frequencyTicks, linearTicks, timeTicks } from './ticks';
import type { TimeAxis } from './time-axis';

export const FREQUENCY_RULER_WIDTH = 52;
export const LEGEND_WIDTH = 56;
export const TIME_RULER_HEIGHT = 22;

const TICK = 5;
const HALF_LINE_OF_TEXT = 6;

function usePen(context: CanvasRenderingContext2D, align: CanvasTextAlign): void {
  context.font = '11px system-ui, sans-serif';
  context.fillStyle = '#a3abb8';
  context.textAlign = align;
  context.textBaseline = 'middle';
}

export function drawTimeRuler(
  context: CanvasRenderingContext2D,
  time: TimeAxis,
  sampleRate: number,
): void {
  usePen(context, 'left');
  for (const { position, label } of timeTicks(time, sampleRate)) {
    context.fillRect(Math.floor(position), TIME_RULER_HEIGHT - 2 * TICK, 1, 2 * TICK);
    const fits = position + 4 + context.measureText(label).width <= time.width;
    if (fits) context.fillText(label, position + 4, TIME_RULER_HEIGHT / 2);
  }
}

export function drawFrequencyRuler(
  context: CanvasRenderingContext2D,
  axis: FrequencyAxis,
  lanes: readonly Lane[],
): void {
  usePen(context, 'right');
  for (const { top, height } of lanes) {
    for (const { position, label } of frequencyTicks(axis, height)) {
      const y = top + clamp(position, HALF_LINE_OF_TEXT, height - HALF_LINE_OF_TEXT);
      context.fillRect(FREQUENCY_RULER_WIDTH - TICK, top + position - 0.5, TICK, 1);
      context.fillText(label, FREQUENCY_RULER_WIDTH - TICK - 3, y);
    }
  }
}

export function drawLegend(
  context: CanvasRenderingContext2D,
  legend: Legend,
  height: number,
): void {
  const wordHeight = legend.words ? 3 * HALF_LINE_OF_TEXT : 0;
  const top = 28 + wordHeight;
  const length = height - top - wordHeight - 2 * HALF_LINE_OF_TEXT;
  for (let y = 0; y < length; y++) {
    context.fillStyle = legend.colourAt(1 - y / length);
    context.fillRect(7, top + y, 9, 1.5);
  }
  usePen(context, 'left');
  context.fillText(legend.unit, 7, 11);
  context.fillText(legend.words?.top ?? '', 7, top - wordHeight);
  context.fillText(legend.words?.bottom ?? '', 7, top + length + wordHeight);
  for (const value of linearTicks(legend.bottom, legend.top, length / 56)) {
    const y = top + (length * (legend.top - value)) / (legend.top - legend.bottom);
    context.fillText(String(value).replace('-', '−'), 20, y);
  }
}

/** A word on a dark ground, over the picture. `x` is its left edge, or with `isBefore` its right. */
export function drawTag(
  context: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  isBefore: boolean = false,
): void {
  Object.assign(context, {
    font: '11px system-ui, sans-serif',
    textAlign: 'left',
    textBaseline: 'alphabetic',
  });
  const width = context.measureText(text).width + 10;
  const left = isBefore ? x - width : x;
  context.fillStyle = '#14161bcc';
  context.fillRect(left, y, width, 16);
  context.fillStyle = '#e3e6ec';
  context.fillText(text, left + 5, y + 12);
}
