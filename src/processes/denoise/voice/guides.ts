// Which channels the voice model listens to, and at what level.
import { readChannels } from '../../../audio/recording';
import { checkpoint, type Job } from '../../../core/job';
import { clamp, range } from '../../../core/numbers';
import { lengthOf } from '../../../core/span';
import { crossProducts, rowsFrom } from '../../../dsp/rows';
import { spreadSpans } from '../../../flow/sampling';
import type { Part } from '../learn';
import { MOST_GUIDE_GAIN_DB, type Guides } from './plan';

const EXCERPTS = 100;
const EXCERPT_SECONDS = 0.25;
/** The model was trained on speech at about this level. */
const MODEL_LEVEL_DB = -26;
/** A channel that correlates this well with a guide would tell the model nothing new. */
const COPY_CORRELATION = 0.9;

/** The mean product of every two channels, row by row. */
async function covarianceOf({ recording, span, channels }: Part, job: Job): Promise<Float64Array> {
  const excerpts = spreadSpans(span, EXCERPTS, Math.round(EXCERPT_SECONDS * recording.sampleRate));
  const count = excerpts.length * lengthOf(excerpts[0]);
  const sums = new Float64Array(channels.length ** 2);
  for (const [index, excerpt] of excerpts.entries()) {
    checkpoint(job, index / excerpts.length);
    const products = crossProducts(rowsFrom(await readChannels(recording, excerpt, channels)));
    products.forEach((product, at) => (sums[at] += product / count));
  }
  return sums;
}

/** Every channel that holds a sound of its own, since each may be another person's microphone. */
export async function guidesOf(part: Part, job: Job): Promise<Guides> {
  const covariance = await covarianceOf(part, job);
  const product = (a: number, b: number): number => covariance[a * part.channels.length + b];
  const isCopy = (a: number, b: number): boolean =>
    product(a, b) ** 2 >= COPY_CORRELATION ** 2 * product(a, a) * product(b, b);
  const chosen: number[] = [];
  for (const index of range(part.channels.length).sort((a, b) => product(b, b) - product(a, a)))
    if (!chosen.some((other) => isCopy(index, other))) chosen.push(index);
  // One gain for all, or the model would hear a channel of faint noise as loud as the speech.
  const gainDb = MODEL_LEVEL_DB - 10 * Math.log10(product(chosen[0], chosen[0]));
  return {
    channels: chosen.map((index) => part.channels[index]),
    gainDb: Math.round(clamp(gainDb, -MOST_GUIDE_GAIN_DB, MOST_GUIDE_GAIN_DB)),
  };
}
