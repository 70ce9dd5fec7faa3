import { checkpoint, type Job } from '../core/job';
import { range } from '../core/numbers';
import { blocksOf } from '../core/span';
import type { AudioFile, ChannelLayout } from './audio-file';
import { checkShape, unreadable } from './limits';
import { zeroNonFinite } from './pcm/decode';
import type { SampleFormat } from './pcm/formats';
import { Quantizer } from './pcm/quantizer';
import { PcmReader } from './pcm/reader';
import { shapeOf, wholeSpan, type Recording } from './recording';
import type { Sink } from './sink';
import { writeWav } from './wav/write';

const BLOCK_LENGTH = 1 << 16;

export interface WriteOptions {
  readonly container: 'wav' | 'flac';
  /** By default the source's, or the nearest that the container has. With no source, float. */
  readonly sampleFormat?: SampleFormat;
  /**
   * The file that the recording was made from. Samples that still equal the source's are written
   * with its exact values. A recording of the source's shape also keeps its metadata, and one of
   * another shape, such as a stem or an excerpt, takes only what still applies.
   */
  readonly source?: AudioFile;
  /** Where in the source an excerpt starts. */
  readonly sourceStartSample?: number;
  /** In place of the source's. `{ ambisonic: 'fuma' }` marks a WAV file as B-format. */
  readonly layout?: ChannelLayout;
  readonly job?: Job;
}

export interface WriteReport {
  /** Samples that lay beyond full scale, and were held at it. */
  readonly clippedSamples: number;
  /** What the output could not keep, in sentences that are fit to show. */
  readonly warnings: readonly string[];
}

/** Reads the recording once, in ascending blocks, and streams it to the sink. */
export async function writeAudio(
  recording: Recording,
  sink: Sink,
  options: WriteOptions,
): Promise<WriteReport> {
  const { source, sourceStartSample = 0, job = {} } = options;
  checkShape(recording);
  if (options.container === 'flac') throw unreadable('FLAC output');
  const wanted = options.sampleFormat ?? source?.sampleFormat ?? 'f32';
  const format = wanted === 's8' ? 'u8' : wanted;
  const quantizer = new Quantizer(format);
  const sameChannels = source?.channelCount === recording.channelCount;
  const whole = sameChannels && source.frameCount === recording.frameCount ? source : undefined;

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    for (const { startSample, endSample } of blocksOf(wholeSpan(recording), BLOCK_LENGTH)) {
      checkpoint(job, startSample / recording.frameCount);
      const block = [];
      for (const channel of range(recording.channelCount)) {
        const samples = await recording.read(channel, startSample, endSample - startSample);
        const exact = new Float64Array(samples.length);
        if (sameChannels)
          await PcmReader.of(source).readInto(exact, channel, sourceStartSample + startSample);
        for (let n = 0; n < exact.length; n++)
          if (Math.fround(exact[n]) !== samples[n]) exact[n] = samples[n];
        zeroNonFinite(exact);
        quantizer.quantize(exact);
        block.push(exact);
      }
      yield block;
    }
  }

  const layout = options.layout ?? (sameChannels ? source.layout : {});
  await writeWav(
    {
      ...shapeOf(recording),
      format,
      layout,
      markers: whole?.markers ?? [],
      metadata: whole?.metadata ?? {},
      blocks: blocks(),
    },
    sink,
  );
  checkpoint(job, 1);
  return { clippedSamples: quantizer.clippedSamples, warnings: [] };
}
