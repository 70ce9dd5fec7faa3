// Methods A, B and C of Esquef, Biscainho and Diniz, "Detecção de Pulsos Longos em Sinais de
// Áudio": one number for each block of sound, normalised by the largest.
import type { Recording } from '../../audio/recording';
import { checkpoint, type Job } from '../../core/job';
import { nextPowerOfTwo } from '../../core/numbers';
import { Fft } from '../../dsp/fft';
import { dot, largestMagnitude, quantile } from '../../dsp/statistics';
import { correlate, solveSymmetric } from '../kernel';
import { LEAST_POWER } from '../prediction';

const BAND_HZ = { low: 3000, high: 10_000 };
const ORDER = 40;
const MEDIAN_BLOCKS = 5;
const BLOCKS_A_READ = 64;

export type Measure = (block: Float32Array, sampleRate: number) => number;

/** 2,048 samples that overlap by 480 at 44.1 kHz, and the same times at other rates. */
export function blockSizes(sampleRate: number): { length: number; hop: number } {
  const scale = sampleRate / 44100;
  return { length: Math.round(2048 * scale), hop: Math.round((2048 - 480) * scale) };
}

/** Method A. */
export const amplitude: Measure = (block) => largestMagnitude(block);

/** Method B: the mean DFT magnitude from 3 to 10 kHz. */
export const trebleMagnitude: Measure = (block, sampleRate) => {
  const size = nextPowerOfTwo(block.length);
  const padded = new Float64Array(size);
  padded.set(block);
  const bins = Fft.ofSize(size).forwardReal(padded);
  const first = Math.ceil((BAND_HZ.low * size) / sampleRate);
  const last = Math.min(size / 2, Math.floor((BAND_HZ.high * size) / sampleRate));
  let sum = 0;
  for (let bin = first; bin <= last; bin++)
    sum += Math.sqrt(bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2);
  return sum / (last - first + 1);
};

/** Method C: the mean power of the excitation of an order-40 model, fitted by least squares. */
export const excitationPower: Measure = (block) => {
  const count = block.length - ORDER;
  // Row i, column j is Σ x[n + i]·x[n + j] over n < count. Each row follows from the one above.
  let row = correlate(block.subarray(0, count), block);
  const matrix = new Float64Array(ORDER * ORDER);
  const right = new Float64Array(ORDER);
  for (let i = 0; i < ORDER; i++) {
    for (let j = i; j < ORDER; j++) matrix[j * ORDER + i] = row[j];
    matrix[i * ORDER + i] += 1e-12 * row[i] + LEAST_POWER;
    right[i] = row[ORDER];
    const above = row;
    row = above.map((_, j) =>
      j > i ? above[j - 1] + block[count + i] * block[count + j - 1] - block[i] * block[j - 1] : 0,
    );
  }
  const weights = solveSymmetric(matrix, right)?.x;
  return weights ? Math.max(0, row[ORDER] - dot(weights, right)) / count : 0;
};

/** A channel's numbers, of which the largest is 1 unless all are 0. */
export async function blockNumbers(
  recording: Recording,
  channel: number,
  measure: Measure,
  job: Job = {},
): Promise<Float32Array> {
  const { sampleRate, frameCount } = recording;
  const { length, hop } = blockSizes(sampleRate);
  const numbers = new Float32Array(Math.ceil(frameCount / hop));
  for (let first = 0; first < numbers.length; first += BLOCKS_A_READ) {
    checkpoint(job, first / numbers.length);
    const samples = await recording.read(channel, first * hop, BLOCKS_A_READ * hop + length);
    for (let block = first; block < Math.min(numbers.length, first + BLOCKS_A_READ); block++) {
      // The last blocks stop at the recording's end, where a cut to silence would read as a pulse.
      const start = (block - first) * hop;
      const end = Math.min(start + length, frameCount - first * hop);
      if (end - start > 4 * ORDER)
        numbers[block] = measure(samples.subarray(start, end), sampleRate);
    }
  }
  const largest = largestMagnitude(numbers) || 1;
  return numbers.map((value) => value / largest);
}

/** The paper's remedy for loud, bright passages: each number less the median of the five round it. */
export function lessRunningMedian(numbers: Float32Array): Float32Array {
  const side = MEDIAN_BLOCKS >> 1;
  return numbers.map((value, block) => {
    const around = numbers.subarray(Math.max(0, block - side), block + side + 1);
    return Math.max(0, value - quantile(Float64Array.from(around), 0.5));
  });
}
