// A sound divided by its own short-time power. There the music is even noise, and a tick stands out
// wherever in the spectrum the music leaves room.
import binary from '../../../kernels/crackle.ts?wasm';
import { range } from '../../core/numbers';
import { Fft } from '../../dsp/fft';
import { sharedKernel, type Routines } from '../../dsp/kernel';
import { stftOfSize } from '../../dsp/masking';
import type { Stft } from '../../dsp/stft';
import { frameSizeAt, SHAPE_COUNT } from './scale';

export type Shapes = readonly (readonly number[])[];

/** A hop's share of each of the four frames over it, which is that of their squared windows. */
const FRAME_SHARES = [0.038, 0.462, 0.462, 0.038];
/** Each pair of shapes once, and where each entry of a full matrix lies among them. */
const PAIRS = range(SHAPE_COUNT).flatMap((i) => range(i + 1).map((j) => [i, j]));
const PAIR_OF_ENTRY = range(SHAPE_COUNT ** 2).map((entry) => {
  const [i, j] = [Math.floor(entry / SHAPE_COUNT), entry % SHAPE_COUNT];
  return PAIRS.findIndex(([a, b]) => a === Math.max(i, j) && b === Math.min(i, j));
});

const kernel = sharedKernel<Routines<'whiten' | 'project' | 'score'>>(binary);

/** Rows of spectra whose dot product with a frame's weights is a mean over all frequencies. */
function tableOf(
  stft: Stft,
  count: number,
  value: (row: number, bin: number) => number,
): Float32Array {
  const table = new Float32Array(count * stft.rowLength);
  for (let row = 0; row < count; row++) {
    for (let bin = 0; bin < stft.binCount; bin++) {
      const sides = bin % (stft.size / 2) === 0 ? 1 : 2;
      table[row * stft.rowLength + bin] = (sides * value(row, bin)) / stft.size;
    }
  }
  return table;
}

function crossSpectra(stft: Stft, shapes: Shapes): Float32Array {
  const spectra = shapes.map((shape) => {
    const padded = new Float64Array(stft.size);
    padded.set(shape);
    return Fft.ofSize(stft.size).forwardReal(padded);
  });
  return tableOf(stft, PAIRS.length, (pair, bin) => {
    const [a, b] = [spectra[PAIRS[pair][0]], spectra[PAIRS[pair][1]]];
    return a[2 * bin] * b[2 * bin] + a[2 * bin + 1] * b[2 * bin + 1];
  });
}

/**
 * It lives in this thread's kernel, so only the newest one is valid. What it gives is good from two
 * frames after the start to two frames before the end.
 */
export class Whitened {
  readonly stft: Stft;
  readonly hopCount: number;
  /** The sound, from which the caller takes ticks. */
  readonly samples: Float32Array;
  readonly values: Float32Array;
  readonly scores: Float32Array;
  /** For each hop, the matrix that `score` weighs the matches with. */
  readonly forms: Float32Array;
  private readonly memory = kernel();
  private readonly frameCount: number;
  private readonly at;

  constructor(
    sound: Float32Array,
    sampleRate: number,
    private readonly shapes: Shapes,
  ) {
    const size = frameSizeAt(sampleRate);
    const stft = (this.stft = stftOfSize(size));
    const { memory } = this;
    const { length } = sound;
    this.hopCount = Math.floor(length / stft.hop);
    this.frameCount = this.hopCount - 3;
    this.at = {
      plan: stft.placePlan(memory),
      shapes: memory.placeFloats(shapes[0].flatMap((_, n) => shapes.map((shape) => shape[n]))),
      pairs: memory.placeFloats(crossSpectra(stft, shapes)),
      cosines: memory.reserve(shapes[0].length * stft.rowBytes),
      samples: memory.placeFloats(sound),
      values: memory.zeros(4 * (length + size)),
      scores: memory.zeros(4 * length),
      forms: memory.zeros(4 * SHAPE_COUNT ** 2 * this.hopCount),
      ring: memory.reserve(11 * stft.rowBytes),
      weights: memory.zeros(this.frameCount * stft.rowBytes),
      products: memory.reserve(4 * this.frameCount * Math.max(shapes[0].length, PAIRS.length)),
    };
    this.samples = memory.floats(this.at.samples, length);
    this.values = memory.floats(this.at.values, length);
    this.scores = memory.floats(this.at.scores, length);
    this.forms = memory.floats(this.at.forms, SHAPE_COUNT ** 2 * this.hopCount);
  }

  /** Whitens `samples` as they are now. Gives each hop's Gram matrix of the shapes, once whitened. */
  update(): Float64Array[] {
    const { plan, samples, ring, weights, values, pairs } = this.at;
    this.values.fill(0);
    const { windowEnergy } = this.stft;
    this.memory.exports.whiten(plan, samples, this.frameCount, windowEnergy, ring, weights, values);
    return this.perHop(pairs, PAIRS.length, PAIR_OF_ENTRY);
  }

  /** For each hop, the whitening filter at the lags within a tick. */
  filters(): Float64Array[] {
    const { stft } = this;
    const { length } = this.shapes[0];
    const cosines = Float64Array.from({ length: stft.size }, (_, n) =>
      Math.cos((2 * Math.PI * n) / stft.size),
    );
    const table = tableOf(stft, length, (lag, bin) => cosines[(lag * bin) % stft.size]);
    this.memory.floats(this.at.cosines, table.length).set(table);
    return this.perHop(this.at.cosines, length, range(length));
  }

  score(): void {
    const { values, shapes, forms, scores } = this.at;
    const { length } = this.shapes[0];
    this.memory.exports.score(values, shapes, length, forms, this.hopCount, this.stft.hop, scores);
  }

  private perHop(table: number, rows: number, entries: readonly number[]): Float64Array[] {
    const { frameCount, hopCount, memory, at } = this;
    memory.exports.project(at.weights, frameCount, table, rows, this.stft.rowBytes, at.products);
    const products = memory.floats(at.products, frameCount * rows);
    const all = new Float64Array(hopCount * entries.length);
    for (let frame = 0; frame < frameCount; frame++) {
      for (let step = 0; step < FRAME_SHARES.length; step++) {
        const [share, first] = [FRAME_SHARES[step], (frame + step) * entries.length];
        for (let n = 0; n < entries.length; n++)
          all[first + n] += share * products[frame * rows + entries[n]];
      }
    }
    return range(hopCount).map((hop) =>
      all.subarray(hop * entries.length, (hop + 1) * entries.length),
    );
  }
}
