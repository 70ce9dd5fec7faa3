import { randomUUID } from 'node:crypto';
import { accessSync, closeSync, constants, existsSync, openSync, realpathSync } from 'node:fs';
import { renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Sink } from '../audio/sink';
import { InputError } from '../core/errors';
import { concerning } from './failure';
import { fileSink } from './file-sink';
import { markPartial } from './partial-files';

/** Inputs by device and inode, which sees through links and letter case. */
const inputs = new Set<string>();

function identityOf(path: string): string {
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

/** From now on Burin refuses to write over the file. */
export function protectInput(path: string): void {
  if (existsSync(path)) inputs.add(identityOf(path));
}

/** Fails now, before any long work, if `path` could not be written. */
export function checkOutput(path: string): void {
  try {
    if (path === '') throw new InputError('The output needs a name.');
    if (!existsSync(dirname(path))) throw new InputError('Its folder does not exist.');
    accessSync(dirname(path), constants.W_OK);
    if (!existsSync(path)) return;
    if (!statSync(path).isFile()) throw new InputError('This is not a file. Name a file to write.');
    if (inputs.has(identityOf(path))) {
      throw new InputError('This is an input, which is never overwritten. Choose another name.');
    }
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw concerning(path, error);
  }
}

function named<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw concerning(path, error);
  }
}

/** The file appears whole or not at all, and an older one stays until then. */
export async function writeAtomically<Result>(
  path: string,
  write: (sink: Sink) => Promise<Result>,
): Promise<Result> {
  checkOutput(path);
  const isReplacing = existsSync(path);
  const target = isReplacing ? realpathSync(path) : path;
  const mode = isReplacing ? statSync(path).mode : undefined;
  const partial = join(dirname(target), `.burin-${randomUUID()}.partial`);
  markPartial(partial, true);
  try {
    const fd = named(path, () => openSync(partial, 'wx', mode));
    const result = await write(fileSink(fd, path)).finally(() => named(path, () => closeSync(fd)));
    named(path, () => renameSync(partial, target));
    return result;
  } finally {
    rmSync(partial, { force: true });
    markPartial(partial, false);
  }
}
