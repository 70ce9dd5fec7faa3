import { InputError } from '../core/errors';
import { checkpoint, type Job } from '../core/job';
import { blocksOf } from '../core/span';
import type { AudioFile } from './audio-file';
import { checkShape } from './limits';
import { originOf } from './origin';
import { planOutput, type OutputOptions } from './output';
import { zeroNonFinite } from './pcm/decode';
import { Quantizer } from './pcm/quantizer';
import { PcmReader } from './pcm/reader';
import { wholeSpan, type Recording } from './recording';
import type { Sink } from './sink';
import { writeWav } from './wav/write';

const BLOCK_LENGTH = 1 << 16;

export interface WriteOptions extends OutputOptions {
  /** Where in the source an excerpt starts. */
  readonly sourceStartSample?: number;
  readonly job?: Job;
}

export interface WriteReport {
  /** Samples that lay beyond full scale, and were held at it. */
  readonly clippedSamples: number;
  /** What the output could not keep, in sentences that are fit to show. */
  readonly warnings: readonly string[];
}

/** Replaces the values of `exact` that an edit changed. A recording knows only their float32. */
function takeChanges(exact: Float64Array, samples: Float32Array): void {
  for (let n = 0; n < exact.length; n++)
    if (Math.fround(exact[n]) !== samples[n]) exact[n] = samples[n];
}

/** The source as the recording's cuts left it, so that the two line up sample for sample. */
export async function alignedSource(
  recording: Recording,
  source?: AudioFile,
): Promise<AudioFile | undefined> {
  const origin = originOf(recording);
  if (!origin?.lineage || origin.source !== source) return source;
  return (await import('./follow')).followedFile(source, recording, origin.lineage);
}

/** Reads the recording once, in ascending blocks, and streams it to the sink. */
export async function writeAudio(
  recording: Recording,
  sink: Sink,
  options: WriteOptions,
): Promise<WriteReport> {
  const { sourceStartSample = 0, job = {} } = options;
  const source = await alignedSource(recording, options.source);
  checkShape(recording);
  if (!Number.isInteger(recording.sampleRate)) {
    throw new InputError(`A file's sample rate is a whole number, not ${recording.sampleRate} Hz.`);
  }
  const plan = planOutput(recording, { ...options, source });
  const quantizer = new Quantizer(plan.format);
  const original =
    source?.channelCount === recording.channelCount ? PcmReader.of(source) : undefined;
  const dropsSignedZeros = source?.sampleFormat === 'ulaw' && plan.format !== 'ulaw';
  let nonFiniteSamples = 0;

  async function readExactly(
    channel: number,
    startSample: number,
    length: number,
  ): Promise<Float64Array> {
    const samples = await recording.read(channel, startSample, length);
    const exact = new Float64Array(length);
    nonFiniteSamples += zeroNonFinite(samples);
    if (!original) exact.set(samples);
    else {
      nonFiniteSamples += await original.readInto(exact, channel, sourceStartSample + startSample);
      takeChanges(exact, samples);
    }
    quantizer.quantize(exact);
    // µ-law's second zero means nothing in another format.
    return dropsSignedZeros ? exact.map((sample) => sample + 0) : exact;
  }

  async function* blocks(): AsyncGenerator<Float64Array[]> {
    for (const { startSample, endSample } of blocksOf(wholeSpan(recording), BLOCK_LENGTH)) {
      checkpoint(job, startSample / recording.frameCount);
      const block = [];
      for (let channel = 0; channel < recording.channelCount; channel++) {
        block.push(await readExactly(channel, startSample, endSample - startSample));
      }
      yield block;
    }
  }

  const write = options.container === 'flac' ? (await import('./flac/write')).writeFlac : writeWav;
  await write({ ...plan, blocks: blocks() }, sink);
  checkpoint(job, 1);
  const warnings = [...plan.warnings];
  if (nonFiniteSamples > 0)
    warnings.push(`Samples that were NaN or infinite are now zero: ${nonFiniteSamples} in all.`);
  return { clippedSamples: quantizer.clippedSamples, warnings };
}
