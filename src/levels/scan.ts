// One pass over a recording, on all cores, that gives its level slice by slice.
import type { ChannelLayout } from '../audio/audio-file';
import { originOf } from '../audio/origin';
import { readChannels, wholeSpan, type Recording } from '../audio/recording';
import { checkpoint, type Job } from '../core/job';
import { clamp, range } from '../core/numbers';
import { runEach } from '../core/parallel';
import { lengthOf, widened, type Span } from '../core/span';
import { settlingLength } from '../dsp/biquad';
import { CLIP_LEVEL } from './levels';
import { CELL_LENGTH, limiterMargin } from './limiter-envelope';
import { SLICES_PER_SECOND } from './loudness';
import { task, type Scan, type ScanSettings, type SlicedBlock } from './scan.task';
import { channelWeights, kWeighting } from './weighting';

export interface ScanOptions extends Partial<ScanSettings> {
  /** By default all of the recording. */
  readonly span?: Span;
  /** By default all. */
  readonly channels?: readonly number[];
  /** Tells the surround channels and the LFE from the rest. By default that of the recording's file. */
  readonly layout?: ChannelLayout;
}

/** Over all channels. It keeps the margins small beside a block, and a block within a few MB. */
const BLOCK_SAMPLES = 1 << 19;

/** Where a slice starts, counted from the first. */
export function sliceStart(slice: number, sampleRate: number): number {
  return Math.round((slice * sampleRate) / SLICES_PER_SECOND);
}

/** A last slice that is not whole has a peak, but no power. */
export async function scanLevels(
  recording: Recording,
  options: ScanOptions,
  job: Job,
): Promise<Scan> {
  const { sampleRate, channelCount } = recording;
  const { span = wholeSpan(recording), channels = range(channelCount) } = options;
  const origin = originOf(recording);
  const layout = options.layout ?? (origin?.lineage ?? origin?.source)?.layout ?? {};
  const { clipLevel = CLIP_LEVEL, limiting, skipsTruePeak } = options;
  const allWeights = channelWeights(channelCount, layout);
  const weights = channels.map((channel) => allWeights[channel]);
  const runIn = settlingLength(kWeighting(sampleRate)) + CELL_LENGTH;
  const margin = runIn + (limiting ? limiterMargin(sampleRate) : 0);
  const sliceLength = sampleRate / SLICES_PER_SECOND;
  const count = Math.ceil(lengthOf(span) / sliceLength);
  const blockSlices = Math.ceil(
    Math.max(BLOCK_SAMPLES / channels.length, 2 * margin) / sliceLength,
  );

  async function* blocks(): AsyncGenerator<SlicedBlock> {
    for (let first = 0; first < count; first += blockSlices) {
      const samples = range(Math.min(blockSlices, count - first) + 1).map((slice) =>
        clamp(span.startSample + sliceStart(first + slice, sampleRate), 0, span.endSample),
      );
      const own = { startSample: samples[0], endSample: samples[samples.length - 1] };
      const around = widened(own, margin);
      yield {
        ...{ sampleRate, weights, clipLevel, limiting, skipsTruePeak },
        channels: await readChannels(recording, around, channels),
        startSample: around.startSample,
        edges: samples.map((sample) => sample - around.startSample),
      };
    }
  }

  const powers = new Float64Array(count);
  const [peaks, depths] = [new Float32Array(count), new Float32Array(count)];
  let [done, truePeak, clipped] = [0, 0, 0];
  for await (const part of runEach(task, blocks(), job)) {
    powers.set(part.powers, done);
    peaks.set(part.peaks, done);
    depths.set(part.depths, done);
    truePeak = Math.max(truePeak, part.truePeak);
    clipped += part.clipped;
    checkpoint(job, (done += part.peaks.length) / count);
  }
  const wholeCount = sliceStart(count, sampleRate) > lengthOf(span) ? count - 1 : count;
  return { powers: powers.subarray(0, wholeCount), peaks, depths, truePeak, clipped };
}
