// Takes a template from a recording, and finds the defects that are like one.
import { wholeSpan, type Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { checkpoint, type Job } from '../../core/job';
import { validated } from '../../core/json';
import { range } from '../../core/numbers';
import { blocksOf, intersection, shifted, widened, type Span } from '../../core/span';
import { indexOfLargest, largestMagnitude, meanSquare, powerToDb } from '../../dsp/statistics';
import { burstOf, type Defect } from '../defect';
import { checkRate, readExcerpt } from '../excerpt';
import { defectOf, searchMargin, tailAfter } from '../find';
import { correlate } from '../kernel';
import { TRAITS } from '../methods';
import { burstWithin } from '../published/locate';
import { searchByTemplate, templateFrom } from '../published/template';
import { cellLength, FRAME_CELLS, frameFilter, frameLags } from '../scan';
import { append } from '../search';
import { clickOf, matchShape, shapeIn, sight, storedWaveform } from './match';
import { templateSchema, type DefectTemplate } from './template';

const FRAMES_A_READ = 256;
/** A burst that stands out by less is only the music. */
const LEAST_TEMPLATE_DB = 6;
const NEAR_SECONDS = 0.02;
const LONGEST_CHOICE_SECONDS = 2;
/** A place gets a close look if the filter's output there is this many times its rms in the frame. */
const LEAST_PEAK = 4.5;
/** With no turn to say where it is due, a match must be surer than a recurring scratch's. */
const LEAST_SCORE = 7;
/** The pulses of a voice or a trumpet match again a period away, to at least this share. */
const RIVAL_SHARE = 0.6;

/** The strongest defect in a span of some channels. */
export async function defectWithin(
  recording: Recording,
  span: Span,
  channels: readonly number[],
): Promise<Defect> {
  checkRate(recording);
  const { sampleRate } = recording;
  const inside = intersection(span, wholeSpan(recording));
  if (!inside) throw new InputError('That place lies outside the recording.');
  if (inside.endSample - inside.startSample > LONGEST_CHOICE_SECONDS * sampleRate)
    throw new InputError(`Select one click or pulse, in up to ${LONGEST_CHOICE_SECONDS} s.`);
  const located = await Promise.all(
    channels.map((channel) => burstWithin(recording, channel, inside, searchMargin(sampleRate))),
  );
  const best = located.toSorted((a, b) => b.burst.strength - a.burst.strength).at(0);
  if (!best || !(best.burst.strength >= LEAST_TEMPLATE_DB))
    throw new InputError(
      'No click or pulse stands out there. Choose a louder one as the template.',
    );
  return defectOf(best.excerpt, best.burst, tailAfter(best.excerpt, best.burst, []));
}

export async function templateOf(
  recording: Recording,
  defect: Defect,
  name: string,
): Promise<DefectTemplate> {
  const { sampleRate } = recording;
  if (defect.kind === 'dropout') throw new InputError('A dropout has no shape to look for.');
  const shape =
    defect.kind === 'pulse'
      ? defect.tail.knots
      : (defect.waveform ??
        storedWaveform(
          shapeIn(await sight(recording, defect.channel, burstOf(defect)), sampleRate),
        ));
  return validated(templateSchema, { name, sampleRate, kind: defect.kind, shape }, 'template');
}

/** The strongest click or pulse within 20 ms of a sample, in any channel, as a template. */
export async function templateAt(
  recording: Recording,
  sample: number,
  name: string,
): Promise<DefectTemplate> {
  const place = { startSample: Math.round(sample), endSample: Math.round(sample) };
  const near = widened(place, Math.round(NEAR_SECONDS * recording.sampleRate));
  return templateOf(
    recording,
    await defectWithin(recording, near, range(recording.channelCount)),
    name,
  );
}

/** Where the shape may start, at most once a frame, and with which sign. The model is the scan's. */
function* peaksIn(
  samples: Float32Array,
  sampleRate: number,
  shape: Float64Array,
): Generator<{ at: number; sign: number }> {
  const frameLength = FRAME_CELLS * cellLength(sampleRate);
  const lags = frameLags(samples, sampleRate);
  for (let frame = 1; frame < lags.length - 1; frame++) {
    const taps = frameFilter(lags, frame);
    const order = taps.length - 1;
    const withZeros = new Float64Array(shape.length + 2 * order);
    withZeros.set(shape, order);
    // A quarter of a frame more on each side, in which rivals count too.
    const from = (frame - 0.25) * frameLength;
    const sound = samples.subarray(from - order, from + 1.5 * frameLength + shape.length + order);
    const output = correlate(correlate(taps, withZeros), correlate(taps, sound));
    const sizes = output.map(Math.abs);
    const at = indexOfLargest(sizes, 0.25 * frameLength, 1.25 * frameLength);
    if (!(sizes[at] > LEAST_PEAK * Math.sqrt(meanSquare(output)))) continue;
    sizes.fill(0, Math.max(0, at - (shape.length >> 1)), at + (shape.length >> 1));
    const rival = largestMagnitude(sizes.subarray(at - frameLength / 4, at + frameLength / 4));
    if (rival < RIVAL_SHARE * Math.abs(output[at]))
      yield { at: from + at, sign: Math.sign(output[at]) };
  }
}

async function clicksLike(
  recording: Recording,
  channel: number,
  shape: Float64Array,
  job: Job,
): Promise<Defect[]> {
  const { sampleRate, frameCount } = recording;
  const cell = cellLength(sampleRate);
  const frame = FRAME_CELLS * cell;
  const found: Defect[] = [];
  const frames = { startSample: 0, endSample: frame * Math.ceil(frameCount / frame) };
  for (const span of blocksOf(frames, FRAMES_A_READ * frame)) {
    checkpoint(job, span.startSample / frameCount);
    const { samples, startSample } = await readExcerpt(recording, channel, widened(span, frame));
    for (const { at, sign } of peaksIn(samples, sampleRate, shape)) {
      const place = shifted({ startSample: at, endSample: at + shape.length }, startSample);
      const window = widened(place, cell);
      const isClear = window.startSample >= (found.at(-1)?.endSample ?? 0);
      if (!isClear || window.endSample > frameCount) continue;
      const signed = shape.map((value) => sign * value);
      const match = matchShape(signed, await sight(recording, channel, window));
      if (match.score >= LEAST_SCORE && match.isAlike) found.push(clickOf(signed, match));
    }
  }
  return found;
}

async function pulsesLike(
  recording: Recording,
  channel: number,
  knots: readonly number[],
  job: Job,
): Promise<Defect[]> {
  const { usual } = TRAITS.template;
  const typical = templateFrom([knots], recording.sampleRate);
  const { defects } = await searchByTemplate(recording, channel, typical, usual, job);
  // A correlation becomes the ratio of what it explains to the rest, with both thresholds level.
  const ratioDb = (correlation: number): number =>
    powerToDb(correlation ** 2 / (1 - correlation ** 2));
  const found: Defect[] = [];
  for (const defect of defects) {
    const db = TRAITS.burin.usual + ratioDb(Math.min(defect.strength, 0.999)) - ratioDb(usual);
    append(found, { ...defect, strength: Math.round(10 * db) / 10 });
  }
  return found;
}

export function checkTemplate(template: DefectTemplate, { sampleRate }: Recording): void {
  validated(templateSchema, template, 'template');
  if (template.kind === 'pulse' || template.sampleRate === sampleRate) return;
  throw new InputError(
    `The template "${template.name}" was taken at ${template.sampleRate} Hz, and this recording is at ${sampleRate} Hz.`,
  );
}

/** The defects of one channel that are like a template, in order. */
export async function defectsLike(
  recording: Recording,
  channel: number,
  { name, kind, shape }: DefectTemplate,
  job: Job,
): Promise<Defect[]> {
  const found = await (kind === 'pulse'
    ? pulsesLike(recording, channel, shape, job)
    : clicksLike(recording, channel, Float64Array.from(shape), job));
  return found.map((defect) => ({ ...defect, template: name }));
}
