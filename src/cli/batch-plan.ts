// Which file goes where, when a command is given several or a folder.
import { readdirSync, statSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { InputError } from '../core/errors';

const WRITTEN = /^\.(wave?|bwf|rf64|amb|flac)$/i;
const ONLY_READ = /^\.(aif[cf]?|caf|mp3|og[ag]|opus|m4a|aac)$/i;

export interface FilePair {
  readonly input: string;
  readonly output: string;
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The audio files in a folder and below it, as paths within it. Hidden ones are left out. */
function audioWithin(folder: string, except: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && resolve(folder, name) !== resolve(except))
    .flatMap((entry) => {
      const { name } = entry;
      if (entry.isDirectory())
        return audioWithin(join(folder, name), except).map((inner) => join(name, inner));
      return WRITTEN.test(extname(name)) || ONLY_READ.test(extname(name)) ? [name] : [];
    })
    .sort();
}

/** The same name, as WAV where Burin does not write the input's format. */
export function outputName(name: string): string {
  const extension = extname(name);
  return WRITTEN.test(extension) ? name : `${name.slice(0, name.length - extension.length)}.wav`;
}

export function pairsOf(inputs: readonly string[], folder: string): FilePair[] {
  const pairs = new Map<string, FilePair>();
  for (const path of inputs) {
    const names = isFolder(path) ? audioWithin(path, folder) : undefined;
    if (names?.length === 0) throw new InputError(`${path}: This folder holds no audio files.`);
    for (const name of names ?? [basename(path)]) {
      const pair = {
        input: names ? join(path, name) : path,
        output: join(folder, outputName(name)),
      };
      const other = pairs.get(pair.output);
      if (other && resolve(other.input) !== resolve(pair.input)) {
        throw new InputError(
          `${other.input} and ${pair.input} would both become ${pair.output}. Rename one, or give their common folder.`,
        );
      }
      pairs.set(pair.output, pair);
    }
  }
  return [...pairs.values()];
}
