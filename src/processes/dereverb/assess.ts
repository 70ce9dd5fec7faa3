// Whether Restore should propose De-reverb. A hall belongs to music, so only speech is judged.
import type { Recording } from '../../audio/recording';
import type { Job } from '../../core/job';
import type { Span } from '../../core/span';
import { dot, mean } from '../../dsp/statistics';
import { frameSizeNear } from '../../dsp/windows';
import { excerptsOf, measureDecay, powerRows } from './measure';

export interface ReverbAssessment {
  readonly isPresent: boolean;
  /** The time to fall by 60 dB, where it could be measured. */
  readonly decaySeconds?: number;
  readonly settings: Readonly<Record<string, never>>;
}

const FRAME_SECONDS = 0.064;
const PARTIALS_HZ = [100, 3100];
/** A partial is what stands over the mean of this many bins to each side. */
const ENVELOPE_BINS = 7;

/** Over this time the partials of speech still correlate by 0.3 or more, and those of noise by under 0.1. */
const VOICED = { seconds: 0.048, least: 0.2 };
/** Over a syllable, speech in rooms of up to 1.5 s gave at most 0.25, and piano, cello and singing 0.44 or more. */
const HELD = { seconds: 0.22, most: 0.3 };
/** Speech in such rooms gave at least 5.9, and an orchestra, a full mix and a tenor at most 3.4. */
const LEAST_FALLS_PER_SECOND = 4.5;

/** Each frame's partials: its logarithm, without its envelope and without what never changes. */
function partialsOf(rows: readonly Float64Array[]): Float64Array[] {
  const floor = 1e-3 * mean(Float64Array.from(rows, mean)) + Number.MIN_VALUE;
  const details = rows.map((row) => {
    const levels = row.map((power) => Math.log(power + floor));
    const around = (bin: number): Float64Array =>
      levels.subarray(Math.max(0, bin - ENVELOPE_BINS), bin + ENVELOPE_BINS + 1);
    return levels.map((level, bin) => level - mean(around(bin)));
  });
  const steady = details[0].map((_, bin) => mean(Float64Array.from(details, (row) => row[bin])));
  return details.map((row) => row.map((level, bin) => level - steady[bin]));
}

/** How well the partials of the loud frames correlate with those so many seconds later. */
async function likenessAfter(
  delays: readonly number[],
  recording: Recording,
  excerpt: Span,
  channels: readonly number[],
): Promise<number[]> {
  const size = frameSizeNear(FRAME_SECONDS, recording.sampleRate);
  const [from, to] = PARTIALS_HZ.map((hz) => Math.round((hz * size) / recording.sampleRate));
  const rows = (await powerRows(recording, excerpt, channels, size)).map((row) =>
    Float64Array.from(row.subarray(from, to)),
  );
  const partials = partialsOf(rows);
  return delays.map((seconds) => {
    const lag = Math.round((4 * seconds * recording.sampleRate) / size);
    let [sum, weights] = [0, Number.MIN_VALUE];
    for (let frame = lag; frame < rows.length; frame++) {
      const [now, then] = [partials[frame], partials[frame - lag]];
      const weight = Math.sqrt(Math.min(mean(rows[frame]), mean(rows[frame - lag])));
      sum += (weight * dot(now, then)) / (Math.sqrt(dot(now, now) * dot(then, then)) || 1);
      weights += weight;
    }
    return sum / weights;
  });
}

export async function assessReverb(
  recording: Recording,
  span: Span,
  channels: readonly number[],
  job: Job,
): Promise<ReverbAssessment> {
  const { seconds, isDry, fallsPerSecond } = await measureDecay(recording, span, channels, job);
  const absent = { isPresent: false, decaySeconds: seconds, settings: {} };
  if (seconds === undefined || isDry || fallsPerSecond < LEAST_FALLS_PER_SECOND) return absent;
  const likenesses: number[][] = [];
  for (const excerpt of excerptsOf(recording, span)) {
    job.signal?.throwIfAborted();
    likenesses.push(
      await likenessAfter([VOICED.seconds, HELD.seconds], recording, excerpt, channels),
    );
  }
  const [voiced, held] = [0, 1].map((at) =>
    mean(Float64Array.from(likenesses, (pair) => pair[at])),
  );
  return { ...absent, isPresent: voiced > VOICED.least && held < HELD.most };
}
