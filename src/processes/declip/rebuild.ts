// Rebuilds clipped samples as those that make the spectrum sparse: social sparsity with a
// persistent empirical Wiener shrinkage (Siedenburg, Kowalski and Dörfler, 2014).
import binary from '../../../kernels/declip.ts?wasm';
import { copyOverlap } from '../../audio/recording';
import { intersection, lengthOf, shifted, widened, type Span } from '../../core/span';
import { sharedKernel, type Routines } from '../../dsp/kernel';
import { Stft } from '../../dsp/stft';
import { sineWindow } from '../../dsp/windows';
import type { Levels } from './levels';
import type { Effort } from './effort';

/** Frames on each side that a cell's shrinkage looks at, and the sum of their weights. */
const NEIGHBOURS = 2;
const NEIGHBOURHOOD_WEIGHT = 9;

// Tuned on eleven recordings of music and speech, clipped to an SNR of 10 dB.
const MOMENTUM = 0.88;
/** Against white noise at the clipping level. */
const [FIRST_THRESHOLD_DB, LAST_THRESHOLD_DB] = [20, -40];
/**
 * The first threshold rises by 3 dB an octave from here, and the last is flat. Without the tilt,
 * the distortion of a held note passes for its own harmonics: a singer gained 6 dB instead of 13.
 */
const TILT_HZ = 500;

const kernel = sharedKernel<Routines<'sparsify' | 'project' | 'scaleRow'>>(binary);
const transforms = new Map<number, Stft>();

function transformOf(size: number): Stft {
  const stft = transforms.get(size) ?? new Stft(size, size / 4, sineWindow(size));
  transforms.set(size, stft);
  return stft;
}

/** The first round's threshold in each bin, and the factor that takes it to the next round's. */
function schedule(stft: Stft, sampleRate: number, level: number, rounds: number): Float32Array[] {
  const unit = level ** 2 * stft.windowEnergy * NEIGHBOURHOOD_WEIGHT;
  const last = unit * 10 ** (LAST_THRESHOLD_DB / 10);
  const first = Float32Array.from(
    { length: stft.rowLength },
    (_, bin) =>
      unit *
      10 ** (FIRST_THRESHOLD_DB / 10) *
      Math.hypot(1, (bin * sampleRate) / stft.size / TILT_HZ),
  );
  return [first, first.map((threshold) => (last / threshold) ** (1 / (rounds - 1)))];
}

/** Runs of clipped samples that lie within `gap` of each other. */
function clustersOf(samples: Float32Array, { low, high }: Bounds, gap: number): Span[] {
  const clusters: { startSample: number; endSample: number }[] = [];
  for (let n = 0; n < samples.length; n++) {
    if (samples[n] > low && samples[n] < high) continue;
    const last = clusters.at(-1);
    if (last && n - last.endSample < gap) last.endSample = n + 1;
    else clusters.push({ startSample: n, endSample: n + 1 });
  }
  return clusters;
}

interface Bounds {
  readonly low: number;
  readonly high: number;
}

/** The estimate of `known`, which is a whole number of frames. */
function iterate(
  known: Float32Array,
  { low, high }: Bounds,
  stft: Stft,
  [firstThresholds, thresholdSteps]: Float32Array[],
  rounds: number,
): Float32Array {
  const memory = kernel();
  const { sparsify, project, scaleRow } = memory.exports;
  const { length } = known;
  const frameCount = (length - stft.size) / stft.hop + 1;
  const plan = stft.placePlan(memory);
  const [thresholds, steps] = [
    memory.placeFloats(firstThresholds),
    memory.placeFloats(thresholdSteps),
  ];
  const floors = memory.placeFloats(known.map((value) => (value <= low ? -Infinity : value)));
  const ceilings = memory.placeFloats(known.map((value) => (value >= high ? Infinity : value)));
  const [estimate, ahead] = [memory.placeFloats(known), memory.placeFloats(known)];
  const [sparse, ring] = [memory.zeros(4 * length), memory.reserve(15 * stft.rowBytes)];
  for (let round = 0; round < rounds; round++) {
    sparsify(plan, ahead, frameCount, thresholds, ring, sparse);
    project(sparse, floors, ceilings, estimate, ahead, length, MOMENTUM);
    scaleRow(thresholds, steps, stft.rowBytes);
  }
  return memory.floats(estimate, length);
}

/**
 * One channel with its clipped samples rebuilt, as the mean of the estimates at each frame size.
 * A sample only ever moves outwards. The outer frame at each end serves as context.
 */
export function rebuildClipped(
  samples: Float32Array,
  startSample: number,
  sampleRate: number,
  levels: Levels,
  { frameSizes, rounds }: Effort,
): Float32Array {
  const bounds = { low: levels.low ?? -Infinity, high: levels.high ?? Infinity };
  const level = Math.min(-bounds.low, bounds.high);
  const rebuilt = samples.slice();
  for (const size of frameSizes) {
    const stft = transformOf(size);
    const thresholds = schedule(stft, sampleRate, level, rounds);
    const inner = widened({ startSample: 0, endSample: samples.length }, -size);
    for (const whole of clustersOf(samples, bounds, 2 * size)) {
      const cluster = intersection(whole, inner);
      if (!cluster) continue;
      const run = stft.framesOver(shifted(cluster, startSample), NEIGHBOURS);
      const known = new Float32Array(lengthOf(run));
      copyOverlap(samples, startSample, known, run.startSample);
      const estimate = iterate(known, bounds, stft, thresholds, rounds);
      for (let n = cluster.startSample; n < cluster.endSample; n++) {
        rebuilt[n] +=
          (estimate[n + startSample - run.startSample] - samples[n]) / frameSizes.length;
      }
    }
  }
  return rebuilt;
}
