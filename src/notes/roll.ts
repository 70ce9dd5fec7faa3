// The piano roll: each note's local energy over time.
//
// A band's coefficients are real, so they flicker with the phase of a steady tone. The roll shows
// the squared envelope of the band, which is their energy with that flicker taken out.
import type { Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { clamp, nextPowerOfTwo } from '../core/numbers';
import { noteToHz } from '../core/pitch';
import { blocksOf } from '../core/span';
import { dft, fastLength } from '../dsp/fourier';
import { Fft } from '../dsp/fft';
import { highestNote, LOWEST_NOTE, notesFrom } from './note-range';
import { crossingAngle, OVERLAP } from './fast-basis';

/** About four tiles of A0. */
const CONTEXT_SECONDS = 1.3;
/** The longest transform, in contexts. */
const BLOCK_CONTEXTS = 8;
/** Envelope values a tile, where the columns are narrow enough to show them. */
const SMOOTH_OVERSAMPLING = 6;
const SEMITONE = 2 ** (1 / 12);

export interface RollRequest {
  readonly tuningHz: number;
  readonly channel: number;
  readonly startSample: number;
  /** A power of two. */
  readonly samplesPerColumn: number;
  readonly columns: number;
  /** Looks only at the start of a long column, so that the cost does not grow with zoom. */
  readonly draft?: boolean;
}

export interface Roll {
  readonly columns: number;
  /** Rows run from A0 up to the last note below the Nyquist frequency. */
  readonly rows: number;
  /** Mean squared amplitude, at `row · columns + column`. A full-scale sine reads 1. */
  readonly energies: Float32Array;
}

/** How far beyond its own samples a roll looks. */
export function rollContext(sampleRate: number): number {
  return nextPowerOfTwo(CONTEXT_SECONDS * sampleRate);
}

export async function computeRoll(
  recording: Recording,
  request: RollRequest,
  job: Job = {},
): Promise<Roll> {
  const { tuningHz, channel, startSample, samplesPerColumn, columns } = request;
  const { sampleRate, frameCount } = recording;
  const notes = notesFrom(LOWEST_NOTE, highestNote(sampleRate, tuningHz));
  const energies = new Float32Array(notes.length * columns);
  const length = Math.min(columns * samplesPerColumn, frameCount - startSample);
  const isSampled = request.draft && samplesPerColumn >= rollContext(sampleRate);
  const context = rollContext(sampleRate) / (isSampled ? 8 : 1);
  const hop = isSampled ? samplesPerColumn : (BLOCK_CONTEXTS - 2) * context;
  // A cell is a column, or a piece of one that is too long for a block.
  const cellLength = Math.min(samplesPerColumn, 2 * context);
  const cellWeight = isSampled ? 1 : cellLength / samplesPerColumn;

  for (const block of blocksOf({ startSample: 0, endSample: length }, hop)) {
    checkpoint(job, block.startSample / length);
    const cellCount = isSampled ? 1 : Math.ceil((block.endSample - block.startSample) / cellLength);
    const size = nextPowerOfTwo(cellCount * cellLength + 2 * context);
    const first = startSample + block.startSample - context;
    const spectrum = taperedSpectrum(await recording.read(channel, first, size), context);
    const binOf = (pitch: number): number => (noteToHz(pitch, tuningHz) * size) / sampleRate;
    for (const [row, note] of notes.entries()) {
      const edges = [note - 0.5, note + 0.5].map(binOf);
      const envelope = squaredEnvelope(spectrum, edges, size / cellLength);
      const scale = envelope.length / size;
      for (let cell = 0; cell < cellCount; cell++) {
        const mean = meanOf(envelope, (context + cell * cellLength) * scale, cellLength * scale);
        const column = Math.floor((block.startSample + cell * cellLength) / samplesPerColumn);
        energies[row * columns + column] += cellWeight * mean;
      }
    }
  }
  return { columns, rows: notes.length, energies };
}

/** The columns round `column` in which a note stays above a level `toleranceDb` below that one's. */
export function soundingColumns(
  { columns, energies }: Roll,
  note: number,
  column: number,
  toleranceDb: number,
): [first: number, end: number] {
  const row = energies.subarray((note - LOWEST_NOTE) * columns).subarray(0, columns);
  const least = row[column] * 10 ** (-toleranceDb / 10);
  let [first, end] = [column, column + 1];
  while (row[first - 1] > least) first--;
  while (row[end] > least) end++;
  return [first, end];
}

/** The taper keeps the cut at either end from spilling loud notes into quiet ones. */
function taperedSpectrum(samples: Float32Array, taperLength: number): Float64Array {
  const values = new Float64Array(samples);
  for (let n = 0; n < taperLength / 2; n++) {
    const weight = Math.sin((Math.PI * n) / taperLength) ** 2;
    values[n] *= weight;
    values[values.length - 1 - n] *= weight;
  }
  return Fft.ofSize(values.length).forwardReal(values);
}

/** Of the band between two fractional bins, at even steps over the block. */
function squaredEnvelope(
  spectrum: Float64Array,
  [low, high]: number[],
  cellCount: number,
): Float64Array {
  const size = spectrum.length - 2;
  const highOverlap = OVERLAP * (high - low);
  const lowOverlap = highOverlap / SEMITONE;
  const first = Math.ceil(low - lowOverlap);
  const binCount = Math.min(Math.ceil(high + highOverlap), size / 2) - first;
  const count = fastLength(clamp(2 * cellCount, binCount, SMOOTH_OVERSAMPLING * binCount) + 4);
  const band = new Float64Array(2 * count);
  for (let step = 0, bin = first; step < binCount; step++, bin++) {
    const depth = Math.min((bin - low) / lowOverlap, (high - bin) / highOverlap);
    const weight = (2 / size) * (depth < 1 ? Math.sin(crossingAngle(depth)) : 1);
    // The conjugate makes a forward transform serve as the inverse.
    band[2 * step] = weight * spectrum[2 * bin];
    band[2 * step + 1] = -weight * spectrum[2 * bin + 1];
  }
  dft(band);
  const envelope = new Float64Array(count);
  for (let n = 0; n < count; n++) envelope[n] = band[2 * n] ** 2 + band[2 * n + 1] ** 2;
  return envelope;
}

/** The mean, from `from` for `length` steps, of the line through the values. */
function meanOf(values: Float64Array, from: number, length: number): number {
  const points = Math.ceil(length);
  let total = 0;
  for (let point = 0; point < points; point++) {
    const position = from + ((point + 0.5) * length) / points;
    const index = Math.floor(position);
    const next = values[Math.min(index + 1, values.length - 1)];
    total += values[index] + (position - index) * (next - values[index]);
  }
  return total / points;
}
