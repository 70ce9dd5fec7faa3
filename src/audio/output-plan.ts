// What an export will hold, decided before anything is written.
import { InputError, LimitError } from '../core/errors';
import { lengthOf, mergedSpans, spansBetween, type Span } from '../core/span';
import { CONTAINERS, FILE_TYPES, type Container, type LossyCoding } from './file-types';
import { excerptLineage, followedFile, unedited } from './follow';
import { checkShape } from './limits';
import { lossesOf } from './losses';
import type { Lineage, Origin } from './origin';
import type { OutputOptions, OutputPlan } from './output';
import { isFloat, type SampleFormat } from './pcm/formats';
import { shapeOf, wholeSpan, type RecordingShape } from './recording';
import { resampledShape } from './resampled';
import { isUsualPicture } from './tags/pictures';
import { changedTags, TAG_NAMES, type TagChanges } from './tags/tags';

function checkFits(shape: RecordingShape, { container, span }: OutputOptions): void {
  checkShape(shape);
  const { sampleRate, channelCount, frameCount } = shape;
  if (!CONTAINERS.includes(container))
    throw new InputError(`The container is one of ${CONTAINERS.join(', ')}, not ${container}.`);
  const { name, mostChannels = Infinity, highestRate = Infinity, lossy } = FILE_TYPES[container];
  if (!Number.isInteger(sampleRate))
    throw new InputError(`A file's sample rate is a whole number, not ${sampleRate} Hz.`);
  if (channelCount > mostChannels) {
    throw new LimitError(
      lossy
        ? `Burin writes ${name} in mono or stereo, not in ${channelCount} channels. Keep two, or write WAV.`
        : `${name} holds at most ${mostChannels} channels, not ${channelCount}. Write WAV.`,
    );
  }
  if (sampleRate > highestRate)
    throw new LimitError(
      `${name} holds rates up to ${highestRate} Hz, not ${sampleRate} Hz. Write WAV.`,
    );
  if (lossy && frameCount === 0) throw new InputError(`${name} cannot be empty. Write WAV.`);
  if (!span) return;
  const { startSample: start, endSample: end } = span;
  if (!([start, end].every(Number.isInteger) && start >= 0 && start < end && end <= frameCount))
    throw new InputError(
      `Samples ${start} to ${end} are no span of the ${frameCount} that there are.`,
    );
}

function checkTags({ cover, ...texts }: TagChanges = {}): void {
  if (cover && !(cover instanceof Blob && isUsualPicture(cover)))
    throw new InputError('A cover is a Blob of the type image/jpeg or image/png.');
  for (const [name, text = ''] of Object.entries(texts)) {
    if (typeof text !== 'string' || !TAG_NAMES.some((known) => known === name))
      throw new InputError(`"${name}" is no tag with text. The tags are ${TAG_NAMES.join(', ')}.`);
  }
}

function formatOf({ container, sampleFormat, source }: OutputOptions): SampleFormat {
  const { name, standIns, lossy } = FILE_TYPES[container];
  if (lossy && sampleFormat) throw new InputError(`${name} has a bit rate, and no sample format.`);
  if (lossy) return 'f32';
  if (container === 'flac' && sampleFormat && isFloat(sampleFormat))
    throw new InputError('FLAC holds no floating-point samples. Choose 24-bit, or write WAV.');
  // Few programs read AIFF's floats.
  const wanted = sampleFormat ?? source?.sampleFormat ?? (container === 'aiff' ? 's24' : 'f32');
  return standIns?.[wanted] ?? wanted;
}

/** The next rate up. From above them all, one that divides the recording's, as 44,100 does 88,200. */
function rateOf({ rates }: LossyCoding, sampleRate: number): number {
  const divisor = rates.findLast((rate) => rate >= 44100 && sampleRate % rate === 0);
  return rates.find((rate) => rate >= sampleRate) ?? divisor ?? rates[rates.length - 1];
}

/** The bit rates that a container offers for a recording. None if it is lossless. */
export function bitratesOf(container: Container, shape: RecordingShape): number[] {
  const { lossy } = FILE_TYPES[container];
  if (!lossy) return [];
  const [least, most] = lossy.bitrateRange(rateOf(lossy, shape.sampleRate), shape.channelCount);
  return lossy.bitrates.filter((bitrate) => bitrate >= least && bitrate <= most);
}

function bitrateOf(shape: RecordingShape, { container, bitrate }: OutputOptions): number {
  const { name, lossy } = FILE_TYPES[container];
  if (!lossy && bitrate !== undefined)
    throw new InputError(`${name} is lossless, and takes no bit rate.`);
  if (!lossy) return 0;
  const offered = bitratesOf(container, shape);
  if (bitrate === undefined)
    return Math.min(lossy.usualBitrates[shape.channelCount - 1], Math.max(...offered));
  if (offered.includes(bitrate)) return bitrate;
  throw new InputError(
    `For this recording, ${name} takes ${offered.join(', ')} kbit/s, not ${bitrate}.`,
  );
}

function untouchedBy({ timeMap, changed }: Lineage, shape: RecordingShape): Span[] {
  const rigid = timeMap.filter(({ from, to }) => lengthOf(from) === lengthOf(to));
  const added = spansBetween(
    rigid.map(({ to }) => to),
    wholeSpan(shape),
  );
  return spansBetween(mergedSpans([...changed, ...added]), wholeSpan(shape));
}

/** The source as the output's cuts leave it, if it is known how the recording came from it. */
function alignedSource(
  shape: RecordingShape,
  { source, span }: OutputOptions,
  origin?: Origin,
): Pick<OutputPlan, 'source' | 'untouched'> {
  if (!origin || ![source, source?.earlierReading].includes(origin.source))
    return { source, untouched: [] };
  const whole = origin.lineage ?? unedited(origin.source);
  const lineage = span ? excerptLineage(whole, span) : whole;
  return {
    source: followedFile(origin.source, shape, lineage),
    untouched: untouchedBy(lineage, shape),
  };
}

/** Decides an export without writing it, so that its warnings can be shown beforehand. */
export function planOutput(
  recording: RecordingShape,
  options: OutputOptions,
  origin?: Origin,
): OutputPlan {
  checkFits(recording, options);
  const { container, span = wholeSpan(recording) } = options;
  const { lossy } = FILE_TYPES[container];
  const shape = { ...shapeOf(recording), frameCount: lengthOf(span) };
  const { source, untouched } = alignedSource(shape, options, origin);
  const sameChannels = source?.channelCount === shape.channelCount;
  const sameShape =
    sameChannels &&
    source.frameCount === shape.frameCount &&
    source.sampleRate === shape.sampleRate;
  const metadata = sameShape ? source.metadata : {};
  checkTags(options.tags);
  const tags = changedTags(source?.tags ?? {}, options.tags);
  const hasTags = {
    wav: metadata.wavChunks?.some(({ holds }) => holds === 'tags'),
    flac: metadata.flacBlocks?.length,
  }[container as string];
  const plan = {
    ...(lossy ? resampledShape(shape, rateOf(lossy, shape.sampleRate)) : shape),
    container,
    format: formatOf(options),
    bitrate: bitrateOf(shape, options),
    layout: options.layout ?? (sameChannels ? source.layout : {}),
    markers: sameShape ? source.markers : [],
    metadata,
    tags,
    keepsTags: Boolean(hasTags) && tags === source?.tags,
    source,
    untouched,
  };
  return { ...plan, warnings: lossesOf(plan, shape.sampleRate) };
}
