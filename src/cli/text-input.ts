import { readFile, stat } from 'node:fs/promises';
import { checkTextSize, type TextFile } from '../core/text-file';
import { concerning } from '../node/failure';
import { protectInput } from './files';

/** Reads a chain or a label file. Any failure names it. */
export async function readTextInput<Result>(
  path: string,
  kind: TextFile,
  parse: (content: Uint8Array) => Result,
): Promise<Result> {
  try {
    checkTextSize((await stat(path)).size, kind);
    protectInput(path);
    return parse(await readFile(path));
  } catch (error) {
    throw concerning(path, error);
  }
}
