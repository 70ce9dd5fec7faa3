// What an export will hold, and what of its source it cannot.
import { InputError } from '../core/errors';
import type { AudioFile, ChannelLayout, KeptMetadata, Marker } from './audio-file';
import { isFloat, SAMPLE_FORMATS, type SampleFormat } from './pcm/formats';
import { shapeOf, type RecordingShape } from './recording';

export type Container = 'wav' | 'flac';

export interface OutputOptions {
  readonly container: Container;
  /** By default the source's, or the nearest that the container has. With no source, float. */
  readonly sampleFormat?: SampleFormat;
  /**
   * The file that the recording was made from. Samples that still equal the source's are written
   * with its exact values. A recording of the source's shape also keeps its metadata. One of
   * another shape, such as a stem or an excerpt, takes only what still applies.
   */
  readonly source?: AudioFile;
  /** In place of the source's. `{ ambisonic: 'fuma' }` marks a WAV file as B-format. */
  readonly layout?: ChannelLayout;
}

export interface OutputPlan extends RecordingShape {
  readonly format: SampleFormat;
  readonly layout: ChannelLayout;
  readonly markers: readonly Marker[];
  readonly metadata: KeptMetadata;
  /** What will be lost, in sentences that are fit to show. */
  readonly warnings: readonly string[];
}

/** All that a container's writer is given. */
export interface Output extends OutputPlan {
  /** One array a channel, on the grid of `format`. The writer may change them. */
  readonly blocks: AsyncIterable<Float64Array[]>;
}

/** What each container writes in place of a format that it lacks. */
const STAND_INS: Record<Container, Partial<Record<SampleFormat, SampleFormat>>> = {
  wav: { s8: 'u8' },
  flac: { u8: 's8', alaw: 's16', ulaw: 's16', f32: 's24', f64: 's24' },
};

/** Formats that hold every value of those before them. Neither of f32 and s32 holds the other. */
const WIDENING: readonly SampleFormat[] = ['s16', 's24', 's32', 'f32', 'f64'];

function holds(format: SampleFormat, source: SampleFormat): boolean {
  if (SAMPLE_FORMATS[format].name === SAMPLE_FORMATS[source].name) return true;
  return (
    WIDENING.indexOf(format) > WIDENING.indexOf(source) && !(format === 'f32' && source === 's32')
  );
}

function formatOf({ container, sampleFormat, source }: OutputOptions): SampleFormat {
  if (container === 'flac' && sampleFormat && isFloat(sampleFormat)) {
    throw new InputError('FLAC holds no floating-point samples. Choose 24-bit, or write WAV.');
  }
  const wanted = sampleFormat ?? source?.sampleFormat ?? 'f32';
  return STAND_INS[container][wanted] ?? wanted;
}

function lossesOf(
  plan: Omit<OutputPlan, 'warnings'>,
  { container, source }: OutputOptions,
): string[] {
  const losses: string[] = [];
  if (source?.sampleFormat && !holds(plan.format, source.sampleFormat)) {
    const [from, to] = [source.sampleFormat, plan.format].map(
      (format) => SAMPLE_FORMATS[format].name,
    );
    losses.push(
      `Untouched samples are not bit-identical: the source is ${from}, and this is ${to}.`,
    );
  }
  const { wavChunks = [], flacBlocks = [] } = plan.metadata;
  const chunkNames = [...new Set(wavChunks.map(({ id }) => id.trim()))].join(', ');
  if (container === 'flac' && chunkNames)
    losses.push(`FLAC does not keep the source's WAV chunks (${chunkNames}).`);
  if (container === 'flac' && plan.markers.length > 0 && flacBlocks.length === 0)
    losses.push('FLAC does not keep the markers.');
  if (container === 'wav' && flacBlocks.length > 0)
    losses.push("WAV does not keep the source's FLAC tags and pictures.");
  const { ambisonic } = plan.layout;
  if (ambisonic === 'acn-n3d' || (ambisonic === 'fuma' && container === 'flac')) {
    losses.push(
      'The file cannot say which Ambisonic convention it is in. Other programs will assume AmbiX.',
    );
  }
  return losses;
}

/** Decides an export without writing it, so that its warnings can be shown beforehand. */
export function planOutput(recording: RecordingShape, options: OutputOptions): OutputPlan {
  const { source } = options;
  const sameChannels = source?.channelCount === recording.channelCount;
  const sameShape =
    sameChannels &&
    source.frameCount === recording.frameCount &&
    source.sampleRate === recording.sampleRate;
  const plan = {
    ...shapeOf(recording),
    format: formatOf(options),
    layout: options.layout ?? (sameChannels ? source.layout : {}),
    markers: sameShape ? source.markers : [],
    metadata: sameShape ? source.metadata : {},
  };
  return { ...plan, warnings: lossesOf(plan, options) };
}
