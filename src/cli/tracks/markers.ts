import type { Marker } from '../../audio/audio-file';
import type { RecordingShape } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { formatTime, parseNumber, parseTime } from '../../core/quantities';
import { findTracks } from '../../markers/find-tracks';
import { formatLabels, LABEL_FILE, parseLabels } from '../../markers/labels';
import { USUAL_TRACK_RULES, type TrackRules } from '../../markers/track-rules';
import { openInput, writeBytes, type Input } from '../files';
import { progressJob } from '../progress';
import { printable, warn } from '../terminal';
import { readTextInput } from '../text-input';
import type { MarkerFlags } from './options';

function pointsAt(times: string, { sampleRate, frameCount }: RecordingShape): Marker[] {
  return times.split(',').map((time) => {
    const sample = parseTime(time, sampleRate);
    if (sample < frameCount) return { sample, label: '' };
    throw new InputError(
      `--at ${time} is not before the end, ${formatTime(frameCount / sampleRate)}.`,
    );
  });
}

function rulesOf({ gap, shortest, silenceBelow }: MarkerFlags, sampleRate: number): TrackRules {
  const seconds = (text: string): number => parseTime(text, sampleRate) / sampleRate;
  return {
    ...USUAL_TRACK_RULES,
    ...(gap && { gapSeconds: seconds(gap) }),
    ...(shortest && { shortestSeconds: seconds(shortest) }),
    ...(silenceBelow && { silenceLufs: parseNumber(silenceBelow) }),
  };
}

export async function chosenMarkers(
  { file, recording }: Input,
  flags: MarkerFlags,
): Promise<readonly Marker[]> {
  const { at, labels, silences } = flags;
  if (at !== undefined) return pointsAt(at, file);
  if (silences) {
    const found = await findTracks(
      recording,
      rulesOf(flags, file.sampleRate),
      progressJob('Finding tracks'),
    );
    if (found.length === 0)
      throw new InputError('No sound stands out from the silence. Give --silence-below.');
    return found;
  }
  if (labels === undefined) return file.markers;
  const { markers, warnings } = await readTextInput(labels, LABEL_FILE, (content) =>
    parseLabels(content, file),
  );
  for (const warning of warnings) warn(`${labels}: ${warning}`);
  return markers;
}

export async function printLabels(
  path: string,
  flags: MarkerFlags & { output?: string },
): Promise<void> {
  const input = await openInput(path);
  const text = formatLabels(await chosenMarkers(input, flags), input.file.sampleRate);
  if (flags.output === undefined) process.stdout.write(text.replace(/[^\t\n]+/g, printable));
  else await writeBytes(flags.output, text);
}
