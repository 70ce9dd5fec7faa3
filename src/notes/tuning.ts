// The frequency of A4 at which a recording's partials fall best on equal-tempered notes.
import type { Recording } from '../audio/recording';
import { InputError } from '../core/errors';
import { checkpoint, type Job } from '../core/job';
import { nextPowerOfTwo, range } from '../core/numbers';
import { hzToNote, STANDARD_TUNING_HZ } from '../core/pitch';
import { parseFrequency } from '../core/quantities';
import { Fft } from '../dsp/fft';
import { hann } from '../dsp/windows';

/** A whole tone either side of 440 Hz, and a little more. */
export const LEAST_TUNING_HZ = 390;
export const MOST_TUNING_HZ = 495;

const FRAME_SECONDS = 0.3;
const MOST_FRAMES = 120;
/** Below, peaks are placed too coarsely in cents. Above, few partials are on a tempered note. */
const LOWEST_HZ = 100;
const HIGHEST_HZ = 2500;
/** A partial has this many times the power of the bins around it. */
const PROMINENCE = 30;
const NEIGHBOURS = [-8, -6, -4, 4, 6, 8];
/** Partials vote for the tunings within about this many cents of their own. */
const VOTE_WIDTH_CENTS = 8;
/** The winner must have this many times the votes of the average tuning. */
const LEAST_LEAD = 1.25;
const LEAST_PARTIALS_A_FRAME = 0.5;

interface Peak {
  /** Above the nearest note at 440 Hz, from −50 to 50. */
  readonly cents: number;
  readonly weight: number;
}

export function parseTuning(text: string): number {
  const hz = parseFrequency(text);
  if (hz < LEAST_TUNING_HZ || hz > MOST_TUNING_HZ) {
    const limits = `from ${LEAST_TUNING_HZ} to ${MOST_TUNING_HZ} Hz`;
    throw new InputError(`A tuning is the frequency of A4, ${limits}, not "${text}".`);
  }
  return hz;
}

/**
 * To 0.1 Hz, and within a quarter tone of 440 Hz, since further off is the same as another key.
 * It reads at most 120 short frames, however long the recording.
 */
export async function estimateTuning(recording: Recording, job: Job = {}): Promise<number> {
  const { sampleRate, frameCount, channelCount } = recording;
  const size = nextPowerOfTwo(FRAME_SECONDS * sampleRate);
  const frames = Math.min(MOST_FRAMES, Math.ceil((4 * channelCount * frameCount) / size));
  const window = hann(size);
  const partials: Peak[] = [];
  for (let frame = 0; frame < frames; frame++) {
    checkpoint(job, frame / frames);
    const start = Math.round(((frame + 0.5) * frameCount) / frames - size / 2);
    const samples = await recording.read(frame % channelCount, start, size);
    const bins = Fft.ofSize(size).forwardReal(window.map((weight, n) => weight * samples[n]));
    partials.push(...partialsOf(bins, sampleRate / size));
  }
  checkpoint(job, 1);
  const candidates = range(400).map((step) => step / 4 - 50);
  const votes = candidates.map((cents) => votesFor(cents, partials));
  const most = Math.max(...votes);
  const mean = votes.reduce((total, vote) => total + vote) / votes.length;
  if (partials.length <= LEAST_PARTIALS_A_FRAME * frames || most < LEAST_LEAD * mean) {
    throw new InputError(
      'The recording has too few steady notes to tell its tuning. Set it in Hz.',
    );
  }
  const hz = STANDARD_TUNING_HZ * 2 ** (candidates[votes.indexOf(most)] / 1200);
  return Math.round(10 * hz) / 10;
}

function* partialsOf(bins: Float64Array, binHz: number): Generator<Peak> {
  const power = (bin: number): number => bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2 + 1e-20;
  const end = Math.min(HIGHEST_HZ / binHz, bins.length / 2 - 9);
  for (let bin = Math.ceil(LOWEST_HZ / binHz); bin < end; bin++) {
    const peak = power(bin);
    if (peak <= power(bin - 1) || peak < power(bin + 1)) continue;
    const around = NEIGHBOURS.reduce((total, step) => total + power(bin + step), 0);
    if (peak < (PROMINENCE * around) / NEIGHBOURS.length) continue;
    // The top of the parabola through three bins, in decibels.
    const [left, middle, right] = [power(bin - 1), peak, power(bin + 1)].map(Math.log);
    const pitch = hzToNote(binHz * (bin + (left - right) / (2 * (left - 2 * middle + right))));
    yield { cents: 100 * (pitch - Math.round(pitch)), weight: peak ** 0.25 };
  }
}

function votesFor(cents: number, partials: readonly Peak[]): number {
  let votes = 0;
  for (const partial of partials) {
    const distance = Math.abs(partial.cents - cents);
    const widths = Math.min(distance, 100 - distance) / VOTE_WIDTH_CENTS;
    votes += partial.weight * Math.exp(-0.5 * widths * widths);
  }
  return votes;
}
