// Predicts the late reverberation of each bin from the bin's own past, in pairs of channels.
import binary from '../../../kernels/late-prediction.ts?wasm';
import { clamp, range } from '../../core/numbers';
import { intersection, lengthOf, type Span } from '../../core/span';
import { fadeIn } from '../../dsp/fade';
import { sharedKernel, type Routines } from '../../dsp/kernel';
import { stftOfSize } from '../../dsp/masking';
import type { StftRoutines } from '../../dsp/stft';
import type { Piece } from '../piece';
import { reverbPlan } from './plan';

/** Above it, little of the tail's energy is left to pay for the work. */
export const HIGHEST_PREDICTED_HZ = 8000;

/** For one channel and for two. They reach back about half a second, and a third. */
const TAPS = [24, 16];
/** A filter with more weights than that would fit the sound itself, and not its room. */
const LEAST_FRAMES_PER_WEIGHT = 8;
const ROUNDS = 2;
const COMPLEX_BYTES = 32;

const predictionKernel = sharedKernel<
  StftRoutines & Routines<'configure' | 'gather' | 'learn' | 'addPrediction'>
>(binary);

/** Where one set of filters is learnt, and its share in the prediction at each sample. */
interface Lesson {
  readonly span: Span;
  shareAt(sample: number): number;
}

/**
 * Neighbouring blocks learn the same filters at the edge between them, and so meet without a step.
 * An edge near an end of the recording would have too little sound, and is left out.
 */
function lessonsFor({ block, sampleRate }: Piece, frameCount: number): Lesson[] {
  const { blockLength } = reverbPlan(sampleRate);
  const cell = Math.floor(block.startSample / blockLength);
  const lastEdge = Math.max(1, Math.floor(frameCount / blockLength));
  const [first, second] = [cell, cell + 1].map((edge) => clamp(edge, 1, lastEdge));
  const around = (edge: number): Span => ({
    startSample: (edge - 1) * blockLength,
    endSample: Math.min(frameCount, (edge + 1) * blockLength),
  });
  if (first === second) return [{ span: around(first), shareAt: () => 1 }];
  const rise = (sample: number): number => fadeIn(2 * (sample / blockLength - cell) - 0.5);
  return [
    { span: around(first), shareAt: (sample) => 1 - rise(sample) },
    { span: around(second), shareAt: rise },
  ];
}

function predictPair(piece: Piece, wanted: Span, lessons: readonly Lesson[]): Float32Array[] {
  const { channels, startSample, sampleRate } = piece;
  const { frameSize, delay } = reverbPlan(sampleRate);
  const stft = stftOfSize(frameSize);
  const { hop, rowBytes, frameBytes } = stft;
  const kernel = predictionKernel();
  const { analyse, synthesise, configure, gather, learn, addPrediction } = kernel.exports;
  const plan = stft.placePlan(kernel);

  // Frames are counted from the first that lies wholly in the piece.
  const origin = hop * Math.ceil(startSample / hop);
  const held = { startSample: origin, endSample: startSample + channels[0].length };
  const framesIn = (span: Span): number => Math.floor((lengthOf(span) - frameSize) / hop) + 1;
  const count = framesIn(held);
  const run = stft.framesOver(wanted);
  const spectra = channels.map((samples) => {
    const address = kernel.reserve(count * frameBytes);
    analyse(plan, kernel.placeFloats(samples) + 4 * (origin - startSample), count, address);
    return address;
  });
  const predictions = channels.map(() => kernel.zeros(run.count * frameBytes));
  const column = kernel.reserve(COMPLEX_BYTES * channels.length * count);
  const frameAt = (sample: number): number =>
    column + (COMPLEX_BYTES * channels.length * (sample - origin)) / hop;
  const mostTaps = TAPS[channels.length - 1];
  const scratch = kernel.reserve(
    COMPLEX_BYTES * (2 * count + ((mostTaps + 1) * channels.length) ** 2),
  );
  const binCount = Math.min(stft.binCount, (HIGHEST_PREDICTED_HZ * frameSize) / sampleRate);

  for (const { span, shareAt } of lessons) {
    const heard = intersection(span, held) ?? span;
    const weights = framesIn(heard) / LEAST_FRAMES_PER_WEIGHT;
    const taps = Math.min(mostTaps, Math.floor(weights / channels.length));
    if (taps < 1) continue;
    const lag = delay + taps - 1;
    const centres = range(run.count).map((frame) => run.startSample + frame * hop + frameSize / 2);
    const shares = kernel.placeFloats(centres.map(shareAt));
    configure(channels.length, taps, delay, count, scratch);
    for (let bin = 0; bin < binCount; bin += 4) {
      spectra.forEach((address, channel) =>
        gather(address + 4 * bin, rowBytes, count, column + COMPLEX_BYTES * channel),
      );
      learn(frameAt(heard.startSample + lag * hop), framesIn(heard) - lag, ROUNDS);
      predictions.forEach((to, channel) =>
        addPrediction(frameAt(run.startSample), run.count, channel, shares, to + 4 * bin, rowBytes),
      );
    }
  }
  return predictions.map((address) => {
    const samples = kernel.zeros(4 * lengthOf(run));
    synthesise(plan, address, run.count, samples);
    return kernel
      .floats(samples + 4 * (wanted.startSample - run.startSample), lengthOf(wanted))
      .slice();
  });
}

/** For each channel, over a span close around the block. The piece's margin is a block's length. */
export function predictTail(piece: Piece, wanted: Span, frameCount: number): Float32Array[] {
  const lessons = lessonsFor(piece, frameCount);
  return range(Math.ceil(piece.channels.length / 2)).flatMap((pair) => {
    const channels = piece.channels.slice(2 * pair, 2 * pair + 2);
    return predictPair({ ...piece, channels }, wanted, lessons);
  });
}
