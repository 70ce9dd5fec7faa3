// Voice mode. The model gives only gains: its own output ends at 8 kHz, and would move the image.
import { recordingOf } from '../../../audio/recording';
import { resampled } from '../../../audio/resampled';
import { dbToGain, range } from '../../../core/numbers';
import { fadeIn } from '../../../dsp/fade';
import { Cells, PlacedSound, stftOfSize } from '../../../dsp/masking';
import type { Piece } from '../../piece';
import { floorGains, type Reduction } from '../curve';
import { MODEL_RATE, speechIn } from './model';
import { voicePlan } from './plan';

/** The treble follows the top of what the model hears, which sibilants and breath share with it. */
const TREBLE_GUIDE_HZ = 4500;
const HEARD_HZ = 7200;
/** In frames: how far past a block its gains look, and how long the next block's model fades in. */
const REACH_FRAMES = 2;
const HANDOVER_FRAMES = 3;

async function atRate(samples: Float32Array, from: number, to: number): Promise<Float32Array> {
  const recording = resampled(recordingOf([samples], from), to);
  return recording.read(0, 0, recording.frameCount);
}

async function speechAtRate(
  samples: Float32Array,
  sampleRate: number,
  gain: number,
): Promise<Float32Array> {
  const heard = await atRate(samples, sampleRate, MODEL_RATE);
  const speech = await speechIn(heard.map((sample) => sample * gain));
  const result = new Float32Array(samples.length);
  const restored = await atRate(speech, MODEL_RATE, sampleRate);
  result.set(restored.subarray(0, samples.length));
  return result.map((sample) => sample / gain);
}

/**
 * The model's memory differs with where it starts. So that blocks meet without a step, each ends
 * on what the next one's model hears.
 */
async function speechOfBlock(
  samples: Float32Array,
  sampleRate: number,
  gain: number,
): Promise<Float32Array> {
  const { frameSize, runIn } = voicePlan(sampleRate);
  const blockEnd = samples.length - runIn;
  const [reach, fade] = [REACH_FRAMES * frameSize, HANDOVER_FRAMES * frameSize];
  const [nextStart, handover] = [blockEnd - runIn, blockEnd - reach - fade];
  const speech = new Float32Array(samples.length);
  speech.set(await speechAtRate(samples.subarray(0, blockEnd), sampleRate, gain));
  const next = await speechAtRate(samples.subarray(nextStart, blockEnd + reach), sampleRate, gain);
  for (let n = handover; n < blockEnd + reach; n++)
    speech[n] += fadeIn((n - handover) / fade) * (next[n - nextStart] - speech[n]);
  return speech;
}

/** Turns one frame's power of speech into gains, given the power of all that was heard. */
function toGains(speech: Float32Array, heard: Float32Array, binHz: number): void {
  const top = Math.min(heard.length, Math.floor(HEARD_HZ / binHz));
  let [kept, all] = [0, Number.MIN_VALUE];
  for (let bin = 0; bin < top; bin++) {
    if (bin * binHz > TREBLE_GUIDE_HZ) {
      kept += Math.min(speech[bin], heard[bin]);
      all += heard[bin];
    }
    speech[bin] = speech[bin] < heard[bin] ? Math.sqrt(speech[bin] / heard[bin]) : 1;
  }
  speech.fill(Math.sqrt(kept / all), top);
}

/** The piece's margin is the plan's run-in. `guides` are indices of its channels. */
export async function keepVoice(
  { channels, startSample, block, sampleRate }: Piece,
  guides: readonly number[],
  guideGainDb: number,
  settings: Reduction,
): Promise<Float32Array[]> {
  const speeches = [];
  for (const guide of guides)
    speeches.push(await speechOfBlock(channels[guide], sampleRate, dbToGain(guideGainDb)));

  const stft = stftOfSize(voicePlan(sampleRate).frameSize);
  const sound = new PlacedSound([...channels, ...speeches], startSample);
  const cellsOf = (indices: readonly number[]): Cells =>
    new Cells(
      sound,
      stft,
      stft.framesOver(block),
      indices.map((index) => sound.channels[index]),
    );
  const [all, heard] = [cellsOf(range(channels.length)), cellsOf(guides)];
  const gains = cellsOf(guides.map((_, index) => channels.length + index)).powers;
  const floors = floorGains(settings, stft.size, sampleRate);
  for (let frame = 0; frame < all.run.count; frame++) {
    const row = all.rowOf(gains, frame);
    toGains(row, all.rowOf(heard.powers, frame), sampleRate / stft.size);
    for (let bin = 0; bin < row.length; bin++) row[bin] = Math.max(row[bin], floors[bin]);
  }
  const samples = sound.spareChannel();
  channels.forEach((result, channel) => {
    all.synthesiseMasked(channel, gains, samples);
    result.set(sound.samplesAt(samples));
  });
  return channels;
}
