// Makes a noise print: from noise that was pointed out, or unaided.
import { wholeSpan, type Recording } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { stepOf, type Job } from '../../core/job';
import { clamp } from '../../core/numbers';
import { intersection, lengthOf, widened, type Span } from '../../core/span';
import { mean, powerToDb, quantile } from '../../dsp/statistics';
import { MOST_BANDS, SHORTEST_PRINT_SECONDS, SILENT_DB, totalDb, type NoisePrint } from './print';
import { meanSpectrum, survey, type Survey } from './survey';
import { floorBetweenPartials, pausesIn } from './unaided';

/** Some channels of a span of a recording. */
export interface Part {
  readonly recording: Recording;
  readonly span: Span;
  readonly channels: readonly number[];
}

interface Spectrum {
  readonly densities: Float64Array;
  readonly binHz: number;
}

/** A semitone. */
const BAND_GROWTH = 0.06;
/** A band is widened until it holds this many independent values, which fix it to about 1.2 dB. */
const LEAST_LOOKS = 12;
/** A bin that stands 6 dB over its band's median is a steady line. */
const LINE_PROMINENCE = 4;
/** A short selection is judged with the sound around it. */
const LEAST_SURVEY_SECONDS = 10;
/** There are under 200 bands without the lines. */
const MOST_LINE_BINS = (MOST_BANDS - 200) / 2;

/** The bin after each band. */
function bandEnds(noise: Float64Array, looks: number): number[] {
  const ends = new Set<number>();
  const lines: { bin: number; prominence: number }[] = [];
  for (let from = 0; from < noise.length;) {
    const width = Math.max(Math.ceil(LEAST_LOOKS / looks), Math.floor(from * BAND_GROWTH));
    const band = noise.subarray(from, from + width);
    const median = quantile(band, 0.5);
    band.forEach((power, index) => {
      if (power > LINE_PROMINENCE * median)
        lines.push({ bin: from + index, prominence: power / median });
    });
    ends.add((from += band.length));
  }
  lines.sort((a, b) => b.prominence - a.prominence);
  for (const { bin } of lines.slice(0, MOST_LINE_BINS)) ends.add(Math.max(1, bin)).add(bin + 1);
  return [...ends].sort((a, b) => a - b);
}

function printOf(noise: Spectrum, looks: number, sound: Spectrum): NoisePrint {
  const ends = bandEnds(noise.densities, looks);
  const levelsOf = ({ densities, binHz }: Spectrum): number[] =>
    ends.map((end, band) => {
      const [from, to] = [ends[band - 1] ?? 0, end].map((bin) =>
        Math.round((bin * noise.binHz) / binHz),
      );
      const density = mean(densities.subarray(from, Math.max(to, from + 1))) || 0;
      return Number(clamp(powerToDb(density), SILENT_DB, -SILENT_DB).toFixed(1));
    });
  const edgesHz = ends.map((end) => Number(((end - 0.5) * noise.binHz).toFixed(1)));
  return { edgesHz, noiseDb: levelsOf(noise), soundDb: levelsOf(sound) };
}

function spectrumOf({ stretches, binHz }: Survey): Spectrum {
  return { densities: stretches.length > 0 ? meanSpectrum(stretches) : new Float64Array(), binHz };
}

function surveyAround({ recording, span, channels }: Part, job: Job): Promise<Survey> {
  const lacking = Math.max(0, LEAST_SURVEY_SECONDS * recording.sampleRate - lengthOf(span));
  const around = intersection(widened(span, Math.ceil(lacking / 2)), wholeSpan(recording));
  return survey(recording, around ?? span, channels, job);
}

/** Throws an `InputError` if the noise is too short or silent. */
export async function learnPrint(noise: Part, sound: Part, job: Job): Promise<NoisePrint> {
  const seconds = lengthOf(noise.span) / noise.recording.sampleRate;
  if (lengthOf(noise.span) < Math.round(SHORTEST_PRINT_SECONDS * noise.recording.sampleRate)) {
    throw new InputError(
      `The noise print is too short: ${Math.floor(1000 * seconds)} ms. Give it at least ${1000 * SHORTEST_PRINT_SECONDS} ms of noise alone, and a second or more if there is that much.`,
    );
  }
  const heard = await survey(noise.recording, noise.span, noise.channels, stepOf(job, 0, 0.3));
  if (heard.stretches.length === 0)
    throw new InputError('The noise print is digital silence. Choose a part that holds the noise.');
  const whole = spectrumOf(await surveyAround(sound, stepOf(job, 0.3, 1)));
  return printOf(spectrumOf(heard), heard.looks * heard.stretches.length, whole);
}

export interface FoundPrint {
  readonly print: NoisePrint;
  /** How much pause it was learnt from. With none it is the floor between the partials. */
  readonly pauseSeconds: number;
  /** In dB of full scale, the part of it that cannot be dense music. */
  readonly sureDb: number;
}

/** Undefined for silence, and for sound too short to tell its noise. */
export async function findPrint(sound: Part, job: Job): Promise<FoundPrint | undefined> {
  const heard = await surveyAround(sound, job);
  if (heard.stretches.length < 3) return undefined;
  const { binHz, looks, stretchLength } = heard;
  const whole = spectrumOf(heard);
  const pauses = pausesIn(heard, whole.densities);
  if (pauses.length === 0) {
    const { densities, surePower } = floorBetweenPartials(heard, whole.densities);
    const print = printOf({ densities, binHz }, LEAST_LOOKS, whole);
    return { print, pauseSeconds: 0, sureDb: powerToDb(surePower) };
  }
  const print = printOf({ densities: meanSpectrum(pauses), binHz }, looks * pauses.length, whole);
  const seconds = (pauses.length * stretchLength) / sound.recording.sampleRate;
  return { print, pauseSeconds: Number(seconds.toFixed(1)), sureDb: totalDb(print, print.noiseDb) };
}
