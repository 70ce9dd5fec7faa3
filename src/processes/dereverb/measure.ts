// Measures a room's decay from the recording alone. No sound can die away faster than its room,
// so the steepest falls of level that last a while are the room's own.
import { readChannels, wholeSpan, type Recording } from '../../audio/recording';
import { checkpoint, type Job } from '../../core/job';
import { clamp, range } from '../../core/numbers';
import { intersection, lengthOf, widened, type Span } from '../../core/span';
import { Cells, PlacedSound, stftOfSize } from '../../dsp/masking';
import { mean, powerToDb, quantile } from '../../dsp/statistics';
import { frameSizeNear } from '../../dsp/windows';
import { spreadSpans } from '../../flow/sampling';
import { LONGEST_DECAY_SECONDS } from './plan';

export interface Decay {
  /** The time to fall by 60 dB. Absent where the sound never stops for long enough to tell. */
  readonly seconds?: number;
  /** Whether some sounds stop as abruptly as they can only in a dry room. */
  readonly isDry: boolean;
  /** Of the falls that were measured, summed over the bands. Speech has five to nine. */
  readonly fallsPerSecond: number;
}

const FRAME_SECONDS = 0.032;
const BAND_EDGES_HZ = [250, 750, 1500, 3000, 6000];
/** A long recording is measured in excerpts, and a short selection with the sound around it. */
const EXCERPT_SECONDS = 8;
const MOST_EXCERPTS = 6;

/** A fall is a line fitted over this long: more than a syllable's own ending takes. */
const SHORTEST_FIT_SECONDS = 0.19;
/** A second fit covers this share of the decay that the first found, which is about 20 dB. */
const FIT_SHARE = 0.36;
const LONGEST_FIT_SECONDS = 0.6;
/** A fall starts within this of the band's loud moments, and this far above its quiet ones. */
const UNDER_PEAKS_DB = 20;
const OVER_FLOOR_DB = 15;
const LEAST_FALLS = 6;
/** This quantile of the falls matched made rooms of 0.3 to 0.9 s within about a tenth. */
const ROOM_QUANTILE = 0.25;
/** The fastest tenth took at most 0.21 s in dry speech, and at least 0.44 s in a room of 0.5 s. */
const DRY_QUANTILE = 0.1;
const DRY_SECONDS = 0.37;

export function excerptsOf(recording: Recording, span: Span): Span[] {
  const most = Math.round(EXCERPT_SECONDS * recording.sampleRate);
  const lacking = Math.ceil(Math.max(0, most - lengthOf(span)) / 2);
  const whole = intersection(widened(span, lacking), wholeSpan(recording)) ?? span;
  return spreadSpans(whole, MOST_EXCERPTS, most);
}

/** The power of all the frames that lie within an excerpt, a row each. */
export async function powerRows(
  recording: Recording,
  excerpt: Span,
  channels: readonly number[],
  size: number,
): Promise<Float32Array[]> {
  const stft = stftOfSize(size);
  const count = Math.floor((lengthOf(excerpt) - size) / stft.hop) + 1;
  if (count < 1) return [];
  const sound = new PlacedSound(
    await readChannels(recording, excerpt, channels),
    excerpt.startSample,
  );
  const cells = new Cells(sound, stft, { ...excerpt, count });
  return range(count).map((frame) => cells.rowOf(cells.powers, frame).slice());
}

/** For each band, its level in dB frame by frame, smoothed over three. */
function envelopesOf(rows: readonly Float32Array[], binHz: number): Float64Array[] {
  return BAND_EDGES_HZ.slice(1).map((highHz, band) => {
    const [from, to] = [BAND_EDGES_HZ[band], highHz].map((hz) => Math.round(hz / binHz));
    const powers = Float64Array.from(rows, (row) =>
      row.subarray(from, to).reduce((sum, power) => sum + power, 1e-30),
    );
    return powers.map((_, at) => powerToDb(mean(powers.subarray(Math.max(0, at - 1), at + 2))));
  });
}

/** The slopes, in dB a frame, that are steeper than any other within a fit's length. */
function fallsIn(levels: Float64Array, length: number): number[] {
  if (levels.length < length) return [];
  const lowestStart = Math.max(
    quantile(levels, 0.95) - UNDER_PEAKS_DB,
    quantile(levels, 0.03) + OVER_FLOOR_DB,
  );
  const spread = (length * (length ** 2 - 1)) / 12;
  const slopes = range(levels.length - length + 1).map((start) => {
    let moment = 0;
    for (let at = 0; at < length; at++) moment += (at - (length - 1) / 2) * levels[start + at];
    return moment / spread;
  });
  return slopes.filter(
    (slope, start) =>
      slope < 0 &&
      levels[start] > lowestStart &&
      slope === Math.min(...slopes.slice(Math.max(0, start - length), start + length + 1)),
  );
}

export async function measureDecay(
  recording: Recording,
  span: Span,
  channels: readonly number[],
  job: Job,
): Promise<Decay> {
  const { sampleRate } = recording;
  const size = Math.max(32, frameSizeNear(FRAME_SECONDS, sampleRate));
  const hopSeconds = size / 4 / sampleRate;
  const excerpts = excerptsOf(recording, span);
  const envelopes: Float64Array[] = [];
  for (const [index, excerpt] of excerpts.entries()) {
    checkpoint(job, index / excerpts.length);
    const rows = await powerRows(recording, excerpt, channels, size);
    envelopes.push(...envelopesOf(rows, sampleRate / size));
  }
  const decaysOver = (seconds: number): Float64Array =>
    Float64Array.from(
      envelopes.flatMap((levels) => fallsIn(levels, Math.round(seconds / hopSeconds))),
      (slope) => (-60 * hopSeconds) / slope,
    );

  const first = decaysOver(SHORTEST_FIT_SECONDS);
  const fallsPerSecond = (first.length * sampleRate) / (excerpts.length * lengthOf(excerpts[0]));
  if (first.length < LEAST_FALLS) return { isDry: false, fallsPerSecond };
  const fit = FIT_SHARE * quantile(first, ROOM_QUANTILE);
  const second = decaysOver(clamp(fit, SHORTEST_FIT_SECONDS, LONGEST_FIT_SECONDS));
  const seconds = quantile(second.length < LEAST_FALLS ? first : second, ROOM_QUANTILE);
  return {
    seconds: Number(Math.min(seconds, LONGEST_DECAY_SECONDS).toFixed(2)),
    isDry: quantile(first, DRY_QUANTILE) < DRY_SECONDS,
    fallsPerSecond,
  };
}
