import { mkdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { wholeSpan } from '../../audio/recording';
import { InputError } from '../../core/errors';
import { formatTime } from '../../core/quantities';
import { lengthOf, mergedSpans, spansBetween } from '../../core/span';
import { stemOf } from '../../core/words';
import { replay } from '../../edit/replay';
import { withoutMarkers } from '../../markers/operation';
import { titleOf, tracksOf, trackStem, trackTags } from '../../markers/tracks';
import { outputName } from '../batch-plan';
import { checkAudioOutput, openInput, writeOutput } from '../files';
import { printJson, say } from '../terminal';
import { chosenMarkers } from './markers';
import type { SplitFlags } from './options';

export async function split(path: string, flags: SplitFlags): Promise<void> {
  const extension = extname(outputName(path, flags.fileType));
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

  const whole =
    flags.at === undefined ? replay(recording, [withoutMarkers(file.markers)]) : recording;
  for (const [index, track] of tracks.entries()) {
    const { output, start, end } = files[index];
    await writeOutput(output, whole, {
      span: track,
      tags: trackTags(track, tracks.length),
      source: file,
      sampleFormat: flags.format,
    });
    say(
      `${output}: ${[start, end].map((sample) => formatTime(sample / file.sampleRate)).join(' to ')}`,
    );
  }
  const unused = spansBetween(mergedSpans(tracks), wholeSpan(file)).reduce(
    (sum, span) => sum + lengthOf(span),
    0,
  );
  if (unused > 0)
    say(
      `${formatTime(unused / file.sampleRate)} of the recording lies in no region, and was left out.`,
    );
  if (flags.json) printJson({ tracks: files });
}
