import * as v from 'valibot';
import { MOST_CHANNELS } from '../../audio/limits';
import { between, wholeBetween } from '../../core/schemas';
import { gainToDb } from '../../core/numbers';
import { lengthOf, type Span } from '../../core/span';
import { counted } from '../../core/words';
import type { Selection } from '../../flow/sampling';
import { formatLevel } from '../../levels/levels';
import type { Levels } from './levels';

export const HISTOGRAM_BARS = 128;
export const MOST_SPANS = 4096;

export interface Clipping {
  /** For each selected channel. */
  readonly levels: readonly Levels[];
  readonly clippedCount: number;
  /** All of the clipping lies within them. There are none if it is too slight to rebuild. */
  readonly spans: readonly Span[];
  /** The histogram has equal bars from −`peak` to `peak`. */
  readonly peak: number;
  readonly bars: readonly number[];
}

const LARGEST_FLOAT = 3.5e38;
const count = wholeBetween(0, Number.MAX_SAFE_INTEGER);

export const clippingSchema: v.GenericSchema<unknown, Clipping> = v.object({
  levels: v.pipe(
    v.array(
      v.object({
        low: v.optional(between(-LARGEST_FLOAT, -1e-6)),
        high: v.optional(between(1e-6, LARGEST_FLOAT)),
      }),
    ),
    v.maxLength(MOST_CHANNELS),
  ),
  clippedCount: count,
  spans: v.pipe(
    v.array(v.object({ startSample: count, endSample: count })),
    v.maxLength(MOST_SPANS),
  ),
  peak: between(0, LARGEST_FLOAT),
  bars: v.pipe(v.array(count), v.length(HISTOGRAM_BARS)),
});

/** The share of the selected samples that are clipped. */
export function clippedShare({ clippedCount }: Clipping, { span, channels }: Selection): number {
  return clippedCount / (lengthOf(span) * channels.length);
}

export function levelsInWords({ levels }: Clipping): string {
  const decibels = levels
    .flatMap(({ low, high }) => [low ?? [], high ?? []].flat())
    .map((level) => gainToDb(Math.abs(level)));
  const [least, most] = [Math.min(...decibels), Math.max(...decibels)].map((db) =>
    formatLevel(db, 'dB'),
  );
  return least === most ? least : `${least} to ${most}`;
}

export function clippingInWords(clipping: Clipping, selection: Selection): string {
  const percent = Number((100 * clippedShare(clipping, selection)).toPrecision(2));
  return `${counted(clipping.clippedCount, 'sample')}, ${percent} % of all, are cut flat at ${levelsInWords(clipping)}.`;
}
