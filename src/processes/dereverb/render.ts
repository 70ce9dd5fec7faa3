// Subtracts the predicted tail, as far as the measured decay can account for it, and then lowers
// what is left of it by a gain (Lebart, Boucher and Denbigh, 2001).
import { dbToGain } from '../../core/numbers';
import { widened } from '../../core/span';
import { Cells, PlacedSound, stftOfSize } from '../../dsp/masking';
import type { Piece } from '../piece';
import { reverbPlan } from './plan';
import { HIGHEST_PREDICTED_HZ, predictTail } from './predict';

/** A held note predicts itself. So the prediction may pass the expected tail only by this much. */
const MOST_PREDICTED = 1.3;
/** The share of the expected tail that prediction is taken to leave. */
const TAIL_LEFT = 0.7;
/** Air and furnishings shorten the decay above here, about as the root of the frequency. */
const ABSORBED_FROM_HZ = 4000;
const NEAR = { frames: 1, bins: 1 };
/** In frames: two passes, their neighbourhoods and the delay. */
const REACH_FRAMES = 5;

export interface Room {
  /** The time to fall by 60 dB. */
  readonly decaySeconds: number;
  readonly reductionDb: number;
}

export function shortenTail(piece: Piece, frameCount: number, room: Room): Float32Array[] {
  const { channels, block, sampleRate } = piece;
  const { frameSize, delay } = reverbPlan(sampleRate);
  const stft = stftOfSize(frameSize);
  const around = widened(block, REACH_FRAMES * frameSize);
  const [from, to] = [around.startSample, around.endSample].map((at) => at - piece.startSample);
  const inputs = channels.map((samples) => samples.subarray(from, to));
  const predicted = predictTail(piece, around, frameCount);
  const sound = new PlacedSound([...inputs, ...predicted], around.startSample);
  const { limit, wiener } = sound.kernel.exports;
  const [own, tails] = [
    sound.channels.slice(0, inputs.length),
    sound.channels.slice(inputs.length),
  ];
  const perBin = (valueAt: (hz: number) => number): Float32Array =>
    new Float32Array(stft.binCount).map((_, bin) => valueAt((bin * sampleRate) / frameSize));

  // Each cell's tail is the power `delay` frames before it, decayed. Hence the earlier run.
  const run = stft.framesOver(widened(block, frameSize), 2 * NEAR.frames);
  const lead = delay * stft.hop;
  const earlier = { ...run, startSample: run.startSample - lead, endSample: run.endSample - lead };
  const past = new Cells(sound, stft, earlier, own);
  const expected = past.blurred(past.powers, NEAR);
  const decayAt = (hz: number): number =>
    room.decaySeconds / Math.sqrt(Math.max(1, hz / ABSORBED_FROM_HZ));
  past.scaleRows(
    expected,
    perBin((hz) => 10 ** ((-6 * lead) / sampleRate / decayAt(hz))),
  );

  const tail = new Cells(sound, stft, run, tails);
  const gains = tail.blurred(tail.powers, NEAR);
  const samples = sound.spareChannel();
  limit(expected, gains, tail.planeBytes, MOST_PREDICTED, gains);
  own.forEach((address, channel) => {
    tail.synthesiseMasked(channel, gains, samples);
    sound.mix(address, 1, samples, -1, address);
  });

  const drier = new Cells(sound, stft, run, own);
  drier.scaleRows(
    expected,
    perBin((hz) => (hz < HIGHEST_PREDICTED_HZ ? TAIL_LEFT : 1)),
  );
  wiener(drier.blurred(drier.powers, NEAR, gains), expected, drier.planeBytes, gains);
  const depth = 1 - dbToGain(-room.reductionDb);
  inputs.forEach((result, channel) => {
    drier.synthesiseMasked(channel, gains, samples);
    const dry = sound.samplesAt(samples);
    for (let n = 0; n < result.length; n++) result[n] += depth * (dry[n] - result[n]);
  });
  return channels;
}
