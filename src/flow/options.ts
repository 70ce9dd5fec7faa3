// Options that several commands and chains share, from their text to the library's units.
import type { RecordingShape } from '../audio/recording';
import { InputError } from '../core/errors';
import { range } from '../core/numbers';
import { formatTime, parseNumber, parseTime } from '../core/quantities';
import type { Span } from '../core/span';

export interface SpanOptions {
  readonly from?: string;
  readonly to?: string;
}

/** `--from` and `--to`, which default to the recording's ends. */
export function spanOption({ from, to }: SpanOptions, recording: RecordingShape): Span {
  const { sampleRate, frameCount } = recording;
  const startSample = from === undefined ? 0 : parseTime(from, sampleRate);
  const endSample = to === undefined ? frameCount : parseTime(to, sampleRate);
  const end = `${formatTime(frameCount / sampleRate)} (${frameCount}smp)`;
  if (frameCount === 0) throw new InputError('The recording has no samples.');
  if (startSample >= frameCount) throw new InputError(`--from ${from} is past the end, ${end}.`);
  if (endSample > frameCount) throw new InputError(`--to ${to} is past the end, ${end}.`);
  if (endSample <= startSample)
    throw new InputError(`--to ${to} is not after --from ${from ?? 0}.`);
  return { startSample, endSample };
}

export function wholeNumberOption(flag: string, text: string, least: number, most: number): number {
  const value = parseNumber(text);
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new InputError(`${flag} takes a whole number from ${least} to ${most}, not "${text}".`);
  }
  return value;
}

/** `--channel 1,2` counts from 1. The result counts from 0, and is every channel by default. */
export function channelsOption(text: string | undefined, recording: RecordingShape): number[] {
  if (text === undefined) return range(recording.channelCount);
  const numbers = text
    .split(',')
    .map((part) => wholeNumberOption('--channel', part, 1, recording.channelCount));
  return [...new Set(numbers)].map((number) => number - 1).sort((a, b) => a - b);
}
