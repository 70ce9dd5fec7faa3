// The transform the ordinary way: a window, an FFT and the magnitudes, for every column and layer.
import FFT from 'fft.js';
import { range } from '../../src/core/numbers';
import type { AnalysisRequest } from '../../src/transform/analysis';
import { coupled, taper } from '../../src/transform/windows';
import { noise } from '../../tests/support/signals';

const SIZE = 4096;
const BINS = SIZE / 2 + 1;
const TILE_COLUMNS = 128;

export const SAMPLES: Float32Array = noise(12_000_000);

export const SINGLE_FRAME: AnalysisRequest = {
  size: SIZE,
  passes: 1,
  coupling: { kind: 'fixed', lambda: 0.5 },
  singleFrameOrigin: 0,
  channel: 0,
  startSample: 0,
  samplesPerColumn: 1,
  columns: SIZE,
};

/** Burin and the peers alike make a picture in tiles, as the page asks for it. */
export function tilesOf(
  request: AnalysisRequest,
  columns: number = TILE_COLUMNS,
): AnalysisRequest[] {
  return range(Math.ceil(request.columns / columns)).map((tile) => ({
    ...request,
    startSample: request.startSample + tile * columns * request.samplesPerColumn,
    columns: Math.min(columns, request.columns - tile * columns),
  }));
}

/** `run` transforms `input` to pairs of re and im in `output`. */
export interface PeerFft {
  readonly input: Float32Array | Float64Array;
  readonly output: Float32Array | Float64Array;
  run(): void;
}

export function fftJs(): PeerFft {
  const plan = new FFT(SIZE);
  const [input, output] = [new Float64Array(SIZE), new Float64Array(2 * SIZE)];
  return { input, output, run: () => plan.realTransform(output, input) };
}

export async function pffft(): Promise<PeerFft> {
  const { default: load } = await import('@echogarden/pffft-wasm/simd');
  const wasm = await load();
  const [REAL, FORWARD] = [0, 0];
  const plan = wasm._pffft_new_setup(SIZE, REAL);
  const [input, output, work] = range(3).map(() => wasm._pffft_aligned_malloc(8 * SIZE));
  return {
    input: new Float32Array(wasm.HEAPF32.buffer, input, SIZE),
    output: new Float32Array(wasm.HEAPF32.buffer, output, 2 * SIZE),
    run: () => wasm._pffft_transform_ordered(plan, input, output, work, FORWARD),
  };
}

/** The work to time, at one sample a column. Its windows are made beforehand. */
export function peerPicture(fft: PeerFft, request: AnalysisRequest, lambdas: number[]): () => void {
  const isSingleFrame = request.singleFrameOrigin !== undefined;
  const frame = isSingleFrame ? new Float64Array(SIZE).fill(1) : taper(SIZE);
  const windows = lambdas.map((lambda) => new Float32Array(coupled(frame, lambda, request.passes)));
  const samples = isSingleFrame ? SAMPLES.slice(0, 2 * SIZE).copyWithin(SIZE, 0, SIZE) : SAMPLES;
  const { input, output } = fft;
  const column = (window: Float32Array, start: number, tile: Float32Array, at: number): void => {
    for (let n = 0; n < SIZE; n++) input[n] = window[n] * samples[start + n];
    fft.run();
    for (let bin = 0; bin < BINS; bin++) {
      const re = output[2 * bin];
      const im = output[2 * bin + 1];
      tile[at + bin] = Math.sqrt(re * re + im * im);
    }
  };
  return () => {
    for (const { startSample, columns } of tilesOf(request)) {
      const tile = new Float32Array(columns * BINS);
      for (let index = 0; index < columns; index++)
        for (const window of windows) column(window, startSample + index, tile, index * BINS);
    }
  };
}
