// From notes over spans to a gain for each coefficient.
import { clamp } from '../core/numbers';
import { overlaps, widened, type Span } from '../core/span';
import { tilesOf, type Band, type SemitoneBasis } from './basis';
import type { NoteSpan } from './note-spans';

/** A linear gain for one note over a span. */
export interface NoteGain extends NoteSpan {
  readonly gain: number;
}

export interface GainMap {
  /** Where two meet, the later one counts. */
  readonly notes: readonly NoteGain[];
  /** Here, all that `notes` leaves out is silenced. */
  readonly solo?: Span;
  /** A gain takes at least this many samples to change, so that high notes do not click. */
  readonly rampLength: number;
}

/** What the gains add to the samples that begin at `startSample`. */
export function changeByGains(
  basis: SemitoneBasis,
  samples: Float32Array,
  startSample: number,
  map: GainMap,
): Float64Array {
  const block = { startSample, endSample: startSample + samples.length };
  // Only bands that differ from the common gain need their tiles. Well inside a solo it is zero.
  const isInsideSolo = map.solo !== undefined && contains(map.solo, block);
  const commonGain = isInsideSolo ? 0 : 1;
  const rest = map.solo && !isInsideSolo ? [{ ...map.solo, gain: 0 }] : [];
  const nearby = map.notes.filter((run) => overlaps(run, widened(block, map.rampLength)));
  const runsOf = (band: Band): (Span & { gain: number })[] => [
    ...rest,
    ...nearby.filter((run) => run.note === band.note),
  ];
  const bands = basis.bands.filter((band) => runsOf(band).length > 0);
  const coefficients = basis.analyse(samples, new Set(bands));
  for (const band of bands) {
    const gains = new Float64Array(band.tileCount).fill(commonGain);
    const ramp = Math.max(band.tileLength, map.rampLength);
    for (const run of runsOf(band)) {
      const from = run.startSample - startSample;
      const to = run.endSample - startSample;
      const first = Math.max(0, Math.floor((from - ramp) / band.tileLength));
      const end = Math.min(band.tileCount, (to + ramp) / band.tileLength);
      for (let tile = first; tile < end; tile++) {
        const centre = (tile + 0.5) * band.tileLength;
        const covered = rise((centre - from) / ramp) - rise((centre - to) / ramp);
        gains[tile] += covered * (run.gain - gains[tile]);
      }
    }
    const tiles = tilesOf(coefficients, band);
    for (let tile = 0; tile < tiles.length; tile++) tiles[tile] *= gains[tile] - commonGain;
  }
  const change = basis.synthesise(coefficients);
  if (isInsideSolo) for (let n = 0; n < samples.length; n++) change[n] -= samples[n];
  return change;
}

/** From 0 to 1 as x goes from −½ to ½. */
function rise(x: number): number {
  return clamp(x + 0.5, 0, 1);
}

function contains(outer: Span, inner: Span): boolean {
  return outer.startSample <= inner.startSample && inner.endSample <= outer.endSample;
}
