import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openInput } from '../src/cli/files';

export interface Clip {
  readonly name: string;
  readonly rate: number;
  readonly samples: Float32Array;
}

/** The first channel of each WAV or FLAC file in a folder, in order of name. */
export async function clipsIn(folder: string): Promise<Clip[]> {
  const names = readdirSync(folder).filter((name) => /\.(wav|flac)$/i.test(name));
  const clips = [];
  for (const name of names.sort()) {
    // With no options it stays on this thread: a bundled suite has no program for others.
    const { recording } = await openInput(join(folder, name), {});
    const samples = await recording.read(0, 0, recording.frameCount);
    clips.push({ name, rate: recording.sampleRate, samples });
  }
  return clips;
}
