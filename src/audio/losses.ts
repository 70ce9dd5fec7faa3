// What of its source an export cannot hold, in sentences that are fit to show.
import { FILE_TYPES } from './file-types';
import { BLOCK_TYPES } from './flac/metadata';
import type { OutputPlan } from './output';
import { SAMPLE_FORMATS, type SampleFormat } from './pcm/formats';
import { numberAndTotal, TAG_FIELDS } from './tags/tags';
import { isUsualPicture } from './tags/pictures';

type Plan = Omit<OutputPlan, 'warnings'>;
type Loss = string | false | undefined;

/** Formats that hold every value of those before them. Neither of f32 and s32 holds the other. */
const WIDENING: readonly SampleFormat[] = ['s16', 's24', 's32', 'f32', 'f64'];
const MOST_NAMES = 12;

function holds(format: SampleFormat, source: SampleFormat): boolean {
  if (SAMPLE_FORMATS[format].name === SAMPLE_FORMATS[source].name) return true;
  return (
    WIDENING.indexOf(format) > WIDENING.indexOf(source) && !(format === 'f32' && source === 's32')
  );
}

function listed(names: readonly string[]): string {
  const all = [...new Set(names)];
  const rest = all.length > MOST_NAMES ? ` and ${all.length - MOST_NAMES} more` : '';
  return all.slice(0, MOST_NAMES).join(', ') + rest;
}

function ofSound({ container, format, source, sampleRate }: Plan, givenRate: number): Loss[] {
  const { name, lossy } = FILE_TYPES[container];
  const own = source?.sampleFormat;
  return [
    !lossy &&
      own &&
      !holds(format, own) &&
      `Untouched samples are not bit-identical: the source is ${SAMPLE_FORMATS[own].name}, and this is ${SAMPLE_FORMATS[format].name}.`,
    // Opus has no other rate, so that is no news.
    sampleRate !== givenRate &&
      container !== 'opus' &&
      `${name} has no rate of ${givenRate} Hz, so the sound is converted to ${sampleRate} Hz.`,
    container === 'flac' &&
      format === 's32' &&
      'Many programs cannot read 32-bit FLAC, among them FFmpeg before version 6. WAV is safer.',
  ];
}

function ofMetadata({ container, metadata, markers, source }: Plan): Loss[] {
  const { name } = FILE_TYPES[container];
  const { wavChunks = [], flacBlocks = [] } = source?.metadata ?? {};
  const chunks = wavChunks.filter((chunk) => !chunk.holds).map(({ id }) => id.trim());
  const hasBlock = (wanted: number): boolean => flacBlocks.some(({ type }) => type === wanted);
  const keepsBlocks = container === 'flac' && metadata.flacBlocks !== undefined;
  const keepsCueSheet = hasBlock(BLOCK_TYPES.cueSheet) && keepsBlocks && !metadata.moved;
  const holdsMarkers = container === 'wav' || container === 'aiff' || keepsCueSheet;
  return [
    chunks.length > 0 &&
      !(container === 'wav' && metadata.wavChunks) &&
      `${container === 'wav' ? 'This file' : name} does not keep the source's WAV chunks (${listed(chunks)}).`,
    hasBlock(BLOCK_TYPES.cueSheet) &&
      !keepsCueSheet &&
      `The source's cue sheet is left out${container === 'flac' ? ', as its positions no longer hold' : ''}.`,
    hasBlock(BLOCK_TYPES.application) &&
      !keepsBlocks &&
      "The source's FLAC application blocks are left out.",
    markers.length > 0 && !holdsMarkers && `${name} does not keep the markers.`,
    container === 'aiff' &&
      markers.some(({ length }) => length) &&
      'AIFF keeps where a region starts, and not its length.',
  ];
}

function ofTags({ container, tags, keepsTags, metadata, source }: Plan): Loss[] {
  const keepsOthers = keepsTags || (container === 'flac' && metadata.flacBlocks);
  const left = keepsOthers ? [] : [...(source?.otherTags ?? [])];
  if (container === 'm4a') {
    for (const name of ['track', 'disc'] as const)
      if (tags[name] && !numberAndTotal(tags[name]))
        left.push(`${TAG_FIELDS[name].label} "${tags[name]}"`);
    if (tags.cover && !isUsualPicture(tags.cover)) left.push('a cover that is not JPEG or PNG');
  }
  return [left.length > 0 && `These tags are left out: ${listed(left)}.`];
}

function ofLayout({ container, layout: { ambisonic } }: Plan): Loss {
  const isUnsaid = ambisonic === 'acn-n3d' || (ambisonic === 'fuma' && container !== 'wav');
  return (
    isUnsaid &&
    'The file cannot say which Ambisonic convention it is in. Other programs will assume AmbiX.'
  );
}

export function lossesOf(plan: Plan, givenRate: number): string[] {
  const all = [...ofSound(plan, givenRate), ...ofMetadata(plan), ...ofTags(plan), ofLayout(plan)];
  return all.filter((loss) => typeof loss === 'string');
}
