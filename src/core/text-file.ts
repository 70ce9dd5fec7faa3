// Files of lines, as people and their editors save them.
import { InputError, LimitError, messageOf } from './errors';

export interface TextFile {
  /** What the file is to its user, such as "chain". Messages call it that. */
  readonly noun: string;
  readonly mostBytes: number;
}

export interface Line {
  /** Counts from 1, as an editor shows it. */
  readonly number: number;
  readonly text: string;
}

/** Refuses a file by its size alone, so that a caller need not read it first. */
export function checkTextSize(byteLength: number, { noun, mostBytes }: TextFile): void {
  if (byteLength <= mostBytes) return;
  const limit = `${Number((mostBytes / 2 ** 20).toPrecision(3))} MB`;
  throw new LimitError(`The ${noun} is larger than ${limit}, the most that Burin reads.`);
}

/** Our files start with an ASCII character, so UTF-16 shows even without a byte-order mark. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

function decoded(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // As a stream, because Node 20 otherwise takes this encoding for Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** From UTF-8, UTF-16 or Windows-1252, with any line ends made line feeds. */
export function textOfFile(content: Uint8Array | string, file: TextFile): string {
  checkTextSize(content.length, file);
  const whole = typeof content === 'string' ? content : decoded(content);
  if (whole.includes('\0') || whole.startsWith('{\\rtf')) {
    throw new InputError(
      `The ${file.noun} is not plain text. If it is the right file, save it as plain text.`,
    );
  }
  return whole.replace(/\r*\n|[\r\u2028]/g, '\n').replace(/[\ufeff\u200b]/g, '');
}

/** The lines that are not blank. */
export function linesOf(content: Uint8Array | string, file: TextFile): Line[] {
  return textOfFile(content, file)
    .split('\n')
    .map((text, index) => ({ number: index + 1, text }))
    .filter(({ text }) => text.trim() !== '');
}

export function lineError(number: number, cause: unknown): InputError {
  return new InputError(`Line ${number}: ${messageOf(cause)}`, { cause });
}

/** Gives any failure of `read` the line's number. */
export function atLine<Result>(number: number, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw lineError(number, error);
  }
}

/** The start of some text, in quotes, for a message. */
export function quoted(text: string): string {
  const line = text.trim().replace(/[\s\p{C}]+/gu, ' ');
  return `"${line.length > 40 ? `${line.slice(0, 40)}…` : line}"`;
}
