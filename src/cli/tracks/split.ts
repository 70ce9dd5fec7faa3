import { mkdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { InputError } from '../../core/errors';
import { formatTime } from '../../core/quantities';
import { stemOf } from '../../core/words';
import { Editing } from '../../edit/replay';
import { trimmedTo, withoutMarkers } from '../../edit/track-operations';
import { titleOf, tracksOf, trackStem } from '../../markers/tracks';
import { containerOf } from '../../node/audio-files';
import { outputName } from '../batch-plan';
import { checkAudioOutput, openInput, writeOutput } from '../files';
import { printJson, say } from '../terminal';
import { chosenMarkers } from './markers';
import type { SplitFlags } from './options';

export async function split(path: string, flags: SplitFlags): Promise<void> {
  const extension = flags.type ? `.${flags.type.replace(/^\./, '')}` : extname(outputName(path));
  containerOf(`track${extension}`);
  const input = await openInput(path);
  const { file, recording } = input;
  const markers = await chosenMarkers(input, flags);
  if (markers.length === 0)
    throw new InputError(`${path} has no markers to split at. Give --at, --labels or --silences.`);

  const tracks = tracksOf(markers, file.frameCount);
  const files = tracks.map((track) => ({
    output: join(flags.output, trackStem(track, tracks.length, stemOf(basename(path))) + extension),
    number: track.number,
    title: titleOf(track),
    start: track.startSample,
    end: track.endSample,
  }));
  mkdirSync(flags.output, { recursive: true });
  for (const { output } of files) checkAudioOutput(output);

  const whole = Editing.of(recording).after(
    markers === file.markers ? [withoutMarkers(markers)] : [],
  );
  for (const [index, track] of tracks.entries()) {
    const { output, start, end } = files[index];
    await writeOutput(output, whole.after([trimmedTo(track)]).recording, {
      source: file,
      sampleFormat: flags.format,
    });
    say(
      `${output}: ${[start, end].map((sample) => formatTime(sample / file.sampleRate)).join(' to ')}`,
    );
  }
  if (flags.json) printJson({ tracks: files });
}
