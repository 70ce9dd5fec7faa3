import { checkpoint, type Job } from '../core/job';
import type { Container } from './file-types';
import { originOf } from './origin';
import type { Output, OutputOptions } from './output';
import { planOutput } from './output-plan';
import { OutputSamples } from './output-samples';
import { excerptOf, type Recording } from './recording';
import { resampled } from './resampled';
import { writingBehind, type Sink } from './sink';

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

type Writer = (output: Output, sink: Sink, job: Job) => Promise<void>;

/** An encoder loads only when a file needs it. */
const WRITERS: Readonly<Record<Container, () => Promise<{ write: Writer }>>> = {
  wav: () => import('./wav/write'),
  flac: () => import('./flac/write'),
  aiff: () => import('./writers/aiff'),
  mp3: () => import('./writers/mp3'),
  m4a: () => import('./writers/m4a'),
  ogg: () => import('./writers/ogg-vorbis'),
  opus: () => import('./writers/ogg-opus'),
};

/** Reads the recording once, in ascending blocks, and streams it to the sink. */
export async function writeAudio(
  recording: Recording,
  sink: Sink,
  options: WriteOptions,
): Promise<WriteReport> {
  const { span, job = {} } = options;
  const plan = planOutput(recording, options, originOf(recording));
  const sound = resampled(span ? excerptOf(recording, span) : recording, plan.sampleRate);
  // A source that the plan could not align still has the whole recording's positions.
  const spanStart = plan.source === options.source ? (span?.startSample ?? 0) : 0;
  const samples = new OutputSamples(sound, plan, (options.sourceStartSample ?? 0) + spanStart);
  const { write } = await WRITERS[plan.container]();
  await writingBehind(sink, (ahead) => write({ ...plan, pcm: samples.pcm(job) }, ahead, job));
  checkpoint(job, 1);
  const { clippedSamples, nonFiniteSamples } = samples;
  const warnings = [...plan.warnings];
  if (nonFiniteSamples > 0)
    warnings.push(`Samples that were NaN or infinite are now zero: ${nonFiniteSamples} in all.`);
  return { clippedSamples, warnings };
}
