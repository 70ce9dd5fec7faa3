// Which file goes where, when a command is given several or a folder.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { containerNamed, type Container } from '../audio/file-types';
import { InputError } from '../core/errors';

/** Without `--file-type`, these keep their names, and all others become WAV. */
const KEPT = /^\.(wave?|bwf|rf64|amb|flac)$/i;
const OTHER_AUDIO = /^\.(aif[cf]?|au|caf|w64|mp3|og[ag]|opus|m4a|mka|aac)$/i;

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

/** A pattern may match only one file, so a new name without a file's ending is a folder too. */
export function namesFolder(path: string): boolean {
  if (existsSync(path) || path === '') return isFolder(path);
  return /[/\\]$/.test(path) || !/^\.[a-z][a-z\d]{2,3}$/i.test(extname(path));
}

/** The audio files in a folder and below it, as paths within it. Hidden ones are left out. */
function audioWithin(folder: string, except?: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(
      ({ name }) => !name.startsWith('.') && (!except || resolve(folder, name) !== resolve(except)),
    )
    .flatMap((entry) => {
      const { name } = entry;
      if (entry.isDirectory())
        return audioWithin(join(folder, name), except).map((inner) => join(name, inner));
      return KEPT.test(extname(name)) || OTHER_AUDIO.test(extname(name)) ? [name] : [];
    })
    .sort();
}

function namesIn(path: string, except?: string): string[] | undefined {
  const names = isFolder(path) ? audioWithin(path, except) : undefined;
  if (names?.length === 0) throw new InputError(`${path}: This folder holds no audio files.`);
  return names;
}

/** The inputs, with each folder's files in its place. */
export function filesIn(inputs: readonly string[]): string[] {
  return inputs.flatMap((path) => namesIn(path)?.map((name) => join(path, name)) ?? path);
}

/** The inputs, each with the path that it would have in the folder, were its kind to stay. */
function mirrored(inputs: readonly string[], folder: string): FilePair[] {
  const pairs = new Map<string, FilePair>();
  for (const path of inputs) {
    const names = namesIn(path, folder);
    for (const name of names ?? [basename(path)]) {
      const pair = { input: names ? join(path, name) : path, output: join(folder, name) };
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

/** The same name, with another ending if the file's kind changes. */
export function outputName(name: string, type?: Container): string {
  const stays = type ? containerNamed(name) === type : KEPT.test(extname(name));
  return stays ? name : `${name.slice(0, name.length - extname(name).length)}.${type ?? 'wav'}`;
}

/** Beside `side.wav`, `side.aiff` becomes `side.aiff.wav`. Some disks ignore letter case. */
export function pairsOf(inputs: readonly string[], folder: string, type?: Container): FilePair[] {
  const pairs = mirrored(inputs, folder);
  const stays = ({ output }: FilePair): boolean => outputName(output, type) === output;
  const taken = new Set(pairs.filter(stays).map(({ output }) => output.toLowerCase()));
  const ending = `.${type ?? 'wav'}`;
  return pairs.map((pair) => {
    if (stays(pair)) return pair;
    let output = outputName(pair.output, type);
    for (let longer = pair.output; taken.has(output.toLowerCase()); output = longer)
      longer += ending;
    taken.add(output.toLowerCase());
    return { ...pair, output };
  });
}
