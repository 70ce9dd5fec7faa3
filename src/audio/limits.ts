import { InputError, LimitError } from '../core/errors';
import { counted } from '../core/words';
import type { RecordingShape } from './recording';

export const MOST_CHANNELS = 256;
const HIGHEST_RATE = 3_072_000;
/** Samples in each channel: 49 hours at 48 kHz, 12 at 192 kHz. */
const MOST_FRAMES = 2 ** 33;
export const MOST_CHUNKS = 10_000;

/** Refuses what no recording is, and what lies past the limits. */
export function checkShape({ sampleRate, channelCount, frameCount }: RecordingShape): void {
  if (!(channelCount >= 1)) throw damaged('it has no channels');
  if (!(sampleRate >= 1)) throw damaged(`its sample rate is ${sampleRate} Hz`);
  if (channelCount > MOST_CHANNELS) {
    throw new LimitError(
      `The file has ${channelCount} channels, and the limit is ${MOST_CHANNELS}. Split it by channel.`,
    );
  }
  if (sampleRate > HIGHEST_RATE) {
    throw new LimitError(
      `The sample rate is ${sampleRate} Hz, and the limit is ${HIGHEST_RATE} Hz. Resample the file.`,
    );
  }
  if (frameCount > MOST_FRAMES) {
    throw new LimitError(
      `The file has ${frameCount} samples a channel, and the limit is ${MOST_FRAMES}. Split it in time.`,
    );
  }
}

/** `track` counts from 0, and the message from 1. */
export function checkTrack(track: number | undefined, count: number): void {
  if (track === undefined || (Number.isInteger(track) && track >= 0 && track < count)) return;
  throw new InputError(
    `The file has ${counted(count, 'sound track')}, and so no track ${track + 1}.`,
  );
}

export function damaged(cause: string): InputError {
  return new InputError(`The file is damaged: ${cause}. Try another copy, or export it again.`);
}

export function unreadable(what: string): InputError {
  return new InputError(
    `Burin cannot read ${what}. Convert the file to WAV or FLAC first, for example with ffmpeg.`,
  );
}

export const CUT_SHORT = 'The file is cut short. It opened as far as it goes.';

export function cutShort(frameCount: number, promised: number): string {
  return `${CUT_SHORT.slice(0, -1)}: ${frameCount} of ${promised} samples.`;
}

export function outOfReach(cause: unknown): InputError {
  return new InputError(
    'The file cannot be read. It may be a folder, or was changed, moved or disconnected. Open it again.',
    { cause },
  );
}

/** Nothing if the track was asked for. */
export function trackNote(
  { names, open }: { names: readonly string[]; open: number },
  asked?: number,
): string[] {
  if (asked !== undefined) return [];
  return [`The file has ${names.length} sound tracks. Track ${open + 1} was opened.`];
}
