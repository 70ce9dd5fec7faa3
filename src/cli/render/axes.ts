// The title, rulers and legend round a picture, as SVG.
import { clamp, range } from '../../core/numbers';
import type { Span } from '../../core/span';
import type { Legend } from '../../view/legend';
import { frequencyTicks, linearTicks, timeTicks } from '../../view/ticks';
import type { Look } from './options';

export interface Layout extends Look {
  readonly title: string;
  readonly legend: Legend;
  readonly span: Span;
  readonly sampleRate: number;
  readonly channels: readonly number[];
  /** Of one channel's lane, in pixels. */
  readonly width: number;
  readonly height: number;
}

export const LEFT = 72;
const RIGHT = 76;
const TOP = 36;
const BOTTOM = 48;
const LANE_GAP = 10;
const TICK = 5;
const HALF_LINE = 5;

export function laneTop({ height }: Layout, lane: number): number {
  return TOP + lane * (height + LANE_GAP);
}

function box(
  x: number,
  y: number,
  width: number,
  height: number,
  fill: string = '#6b7380',
): string {
  return `<rect x="${Math.floor(x)}" y="${Math.floor(y)}" width="${width}" height="${height}" fill="${fill}"/>`;
}

function text(x: number, y: number, anchor: string, words: string, turn: number = 0): string {
  const escaped = words
    .replace(/\p{C}/gu, ' ')
    .replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<text transform="translate(${x} ${y}) rotate(${turn})" y="4" text-anchor="${anchor}">${escaped}</text>`;
}

function frequencyRuler(layout: Layout, lane: number): string[] {
  const { frequency, height, channels } = layout;
  const top = laneTop(layout, lane);
  const name = channels.length > 1 || channels[0] > 0 ? `Channel ${channels[lane] + 1}, Hz` : 'Hz';
  return frequencyTicks(frequency, height)
    .flatMap(({ position, label }) => [
      box(LEFT - TICK, top + Math.min(position, height - 1), TICK, 1),
      text(LEFT - TICK - 4, top + clamp(position, HALF_LINE, height - HALF_LINE), 'end', label),
    ])
    .concat(text(14, top + height / 2, 'middle', name, -90));
}

function timeRuler({ span, width, sampleRate }: Layout, top: number): string[] {
  const { startSample, endSample } = span;
  const axis = { startSample, samplesPerPixel: (endSample - startSample) / width, width };
  return timeTicks(axis, sampleRate)
    .flatMap(({ position, label }) => [
      box(LEFT + position, top, 1, TICK),
      text(LEFT + position, top + 15, 'middle', label),
    ])
    .concat(text(LEFT + width / 2, top + 35, 'middle', 'Time'));
}

function legendBar({ width, legend }: Layout, height: number): string[] {
  const { unit, bottom, top } = legend;
  const left = LEFT + width + 14;
  const bar = range(height).map((y) =>
    box(left, TOP + y, 12, 1, legend.colourAt(1 - (y + 0.5) / height)),
  );
  const labels = linearTicks(bottom, top, height / 56).map((value) => {
    const y = TOP + (height * (top - value)) / (top - bottom);
    return text(left + 18, y, 'start', String(value).replace('-', '−'));
  });
  return [...bar, ...labels, text(left, TOP / 2, 'start', unit)];
}

export function axesSvg(layout: Layout): string {
  const bottom = laneTop(layout, layout.channels.length) - LANE_GAP;
  const [width, height] = [LEFT + layout.width + RIGHT, bottom + BOTTOM];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-size="12" fill="#c3c9d4">`,
    box(0, 0, width, height, '#111318'),
    text(LEFT, TOP / 2, 'start', layout.title),
    box(LEFT + layout.width, 0, RIGHT, TOP, '#111318'),
    ...layout.channels.flatMap((_, lane) => frequencyRuler(layout, lane)),
    ...timeRuler(layout, bottom),
    ...legendBar(layout, bottom - TOP),
    '</svg>',
  ].join('');
}
