// Spectra of short stretches from all over a span, for learning and finding noise.
import { readChannels, type Recording } from '../../audio/recording';
import { checkpoint, type Job } from '../../core/job';
import { range } from '../../core/numbers';
import { lengthOf, type Span } from '../../core/span';
import { Cells, PlacedSound, stftOfSize } from '../../dsp/masking';
import { middleFrameSize } from './print';

/** About 0.2 s of sound. Its values are power densities, the mean of the channels. */
export interface Stretch {
  readonly startSample: number;
  /** For each bin. */
  readonly spectrum: Float64Array;
  /** For each band, the level of the noise that would give the valleys between its partials. */
  readonly valleys: Float64Array;
}

export interface Survey {
  readonly binHz: number;
  /** The first bin of each band, and then the count of bins. */
  readonly bandEdges: readonly number[];
  readonly stretchLength: number;
  /** How many independent values a stretch holds for each bin. */
  readonly looks: number;
  readonly channelCount: number;
  /** Digital silence is left out. */
  readonly stretches: readonly Stretch[];
}

/** They overlap by three quarters. */
const FRAMES_PER_STRETCH = 7;
/** A long recording is sampled, which keeps measuring under a second. */
const MOST_STRETCHES = 240;
/** At each end, where a lead-in or a run-out is likely, none is skipped. */
const END_STRETCHES = 20;
/** A third of an octave, and never so narrow that a partial fills it. */
const BAND_GROWTH = 0.25;
const NARROWEST_BAND_BINS = 6;
/** The share of a band's cells that is taken to lie between partials. */
const VALLEY_SHARE = 0.3;
export const MOST_VALLEY_CELLS = 256;

function bandEdgesOf(binCount: number): number[] {
  const edges = [0];
  for (let edge = 0; edge < binCount; edges.push(edge)) {
    edge += Math.max(NARROWEST_BAND_BINS, Math.floor(edge * BAND_GROWTH));
    if (edge > binCount - NARROWEST_BAND_BINS) edge = binCount;
  }
  return edges;
}

function startsOf(span: Span, length: number, step: number): number[] {
  const count = Math.floor((lengthOf(span) - length) / step) + 1;
  const inner = MOST_STRETCHES - 2 * END_STRETCHES;
  const places =
    count <= MOST_STRETCHES
      ? range(Math.max(0, count))
      : [
          ...range(END_STRETCHES),
          ...range(inner).map(
            (index) => END_STRETCHES + Math.floor((index * (count - 2 * END_STRETCHES)) / inner),
          ),
          ...range(END_STRETCHES).map((index) => count - END_STRETCHES + index),
        ];
  return places.map((place) => span.startSample + place * step);
}

/** The power of a cell of noise is exponentially distributed, which ties a quantile to the mean. */
function valleyOf(rows: readonly Float32Array[], from: number, to: number): number {
  const total = (to - from) * rows.length;
  const cells = new Float32Array(Math.min(total, MOST_VALLEY_CELLS));
  for (let index = 0; index < cells.length; index++) {
    const place = Math.floor((index * total) / cells.length);
    cells[index] = rows[index % rows.length][from + Math.floor(place / rows.length)];
  }
  return cells.sort()[Math.floor(VALLEY_SHARE * cells.length)] / -Math.log(1 - VALLEY_SHARE);
}

/** A span that is shorter than a frame has no stretches. */
export async function survey(
  input: Recording,
  span: Span,
  channels: readonly number[],
  job: Job,
): Promise<Survey> {
  const stft = stftOfSize(2 * middleFrameSize(input.sampleRate));
  const { size, hop, binCount } = stft;
  const fitting = Math.floor((lengthOf(span) - size) / hop) + 1;
  const count = Math.max(1, Math.min(FRAMES_PER_STRETCH, fitting));
  const length = size + (count - 1) * hop;
  const bandEdges = bandEdgesOf(binCount);
  const toDensity = 2 / (input.sampleRate * stft.windowEnergy * channels.length);
  const starts = startsOf(span, length, count * hop);
  const stretches: Stretch[] = [];
  for (const [index, startSample] of starts.entries()) {
    checkpoint(job, index / starts.length);
    const run = { startSample, endSample: startSample + length, count };
    const sound = new PlacedSound(await readChannels(input, run, channels), startSample);
    const spectrum = new Float64Array(binCount);
    const valleys = new Float64Array(bandEdges.length - 1);
    for (const channel of sound.channels) {
      const cells = new Cells(sound, stft, run, [channel]);
      const rows = range(count).map((frame) => cells.rowOf(cells.powers, frame));
      for (const row of rows)
        for (let bin = 0; bin < binCount; bin++) spectrum[bin] += (row[bin] * toDensity) / count;
      for (let band = 0; band < valleys.length; band++)
        valleys[band] += toDensity * valleyOf(rows, bandEdges[band], bandEdges[band + 1]);
    }
    if (valleys.some((level) => level > 0)) stretches.push({ startSample, spectrum, valleys });
  }
  const binHz = input.sampleRate / size;
  return {
    binHz,
    bandEdges,
    stretchLength: length,
    looks: (count + 1) / 2,
    channelCount: channels.length,
    stretches,
  };
}

export function meanSpectrum(stretches: readonly Stretch[]): Float64Array {
  const sum = new Float64Array(stretches[0].spectrum.length);
  for (const { spectrum } of stretches)
    for (let bin = 0; bin < sum.length; bin++) sum[bin] += spectrum[bin] / stretches.length;
  return sum;
}
