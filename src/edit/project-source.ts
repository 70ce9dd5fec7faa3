// Finds the sound that a project was made on.
import type { AudioFile } from '../audio/audio-file';
import { originOf, recordingOfFile } from '../audio/origin';
import { shapeOf, type Recording } from '../audio/recording';
import type { Job } from '../core/job';
import { digestOf, fingerprintOf } from './fingerprint';
import { checkProjectSource, type Project } from './project';

/** The file as the project knew it: as it reads now, or as an earlier Burin read it. */
export async function readingFor(
  { source }: Project,
  file: AudioFile,
  fingerprint: (reading: AudioFile) => Promise<string>,
): Promise<AudioFile> {
  const earlier = file.earlierReading;
  if (!earlier || (await fingerprint(file)) === source.fingerprint) return file;
  return (await fingerprint(earlier)) === source.fingerprint ? earlier : file;
}

/** What to replay the project on. Refuses a recording that it was not made for. */
export async function recordingFor(
  project: Project,
  given: Recording,
  name: string,
  job: Job,
): Promise<Recording> {
  const origin = originOf(given);
  const file = origin?.lineage ? undefined : origin?.source;
  const reading =
    file && (await readingFor(project, file, (one) => fingerprintOf(recordingOfFile(one))));
  const recording = reading && reading !== file ? recordingOfFile(reading) : given;
  const fingerprint = await fingerprintOf(recording);
  const needsDigest = project.source.digest && fingerprint === project.source.fingerprint;
  const digest = needsDigest ? await digestOf(recording, job) : undefined;
  checkProjectSource(project, { name, shape: shapeOf(recording), fingerprint, digest });
  return recording;
}
