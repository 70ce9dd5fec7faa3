// Which file goes where, when `repair` is given several or a folder.
import { readdirSync, statSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { InputError } from '../../core/errors';

const WRITTEN = /^\.(wave?|bwf|rf64|amb|flac)$/i;
const ONLY_READ = /^\.(aif[cf]?|caf|mp3|og[ag]|opus|m4a|aac)$/i;

export interface Task {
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
function outputName(name: string): string {
  const extension = extname(name);
  return WRITTEN.test(extension) ? name : `${name.slice(0, name.length - extension.length)}.wav`;
}

export function tasksOf(inputs: readonly string[], folder: string): Task[] {
  const tasks = new Map<string, Task>();
  for (const path of inputs) {
    const names = isFolder(path) ? audioWithin(path, folder) : undefined;
    if (names?.length === 0) throw new InputError(`${path}: This folder holds no audio files.`);
    for (const name of names ?? [basename(path)]) {
      const task = {
        input: names ? join(path, name) : path,
        output: join(folder, outputName(name)),
      };
      const other = tasks.get(task.output);
      if (other && resolve(other.input) !== resolve(task.input)) {
        throw new InputError(
          `${other.input} and ${task.input} would both become ${task.output}. Rename one, or give their common folder.`,
        );
      }
      tasks.set(task.output, task);
    }
  }
  return [...tasks.values()];
}
