// JSON files as people and their editors save them, read into a checked shape.
import * as v from 'valibot';
import { InputError, LimitError, messageOf } from './errors';

const MOST_NESTING = 32;

export interface JsonFile {
  /** What the file is to its user, such as "project". Messages call it that. */
  readonly noun: string;
  readonly mostBytes: number;
}

/** Refuses a file by its size alone, so that a caller need not read it first. */
export function checkJsonSize(byteLength: number, { noun, mostBytes }: JsonFile): void {
  if (byteLength <= mostBytes) return;
  const limit = `${Number((mostBytes / 2 ** 20).toPrecision(3))} MB`;
  throw new LimitError(`The ${noun} is larger than ${limit}, the most that Burin reads.`);
}

/** JSON starts with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Uint8Array, noun: string): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(
      `The ${noun} is not UTF-8 or UTF-16 text. If it is the right file, save it as UTF-8.`,
    );
  }
}

function checkNesting(text: string, noun: string): void {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MOST_NESTING) {
      throw new LimitError(`The ${noun} is damaged: it nests more than ${MOST_NESTING} deep.`);
    }
  }
}

/** Reads text, or bytes in UTF-8 or UTF-16, with or without a byte-order mark. */
export function parseJson(content: Uint8Array | string, file: JsonFile): unknown {
  checkJsonSize(content.length, file);
  const { noun } = file;
  // Trimming also takes a byte-order mark off a string.
  const text = (typeof content === 'string' ? content : decode(content, noun)).trim();
  if (text === '') throw new InputError(`The ${noun} is empty.`);
  checkNesting(text, noun);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(/[\s\p{C}]+/gu, ' ');
    throw new InputError(`The ${noun} is damaged or is not JSON: ${cause}.`);
  }
}

function faultOf({ input, expected, message }: v.BaseIssue<unknown>): string {
  if (input === undefined) return 'it is missing';
  if (expected === 'never') return 'there is no such field';
  return message.replace(/^Invalid \w+: Expected/, 'expected');
}

/** `value` as the schema gives it, or an `InputError` that names the first field at fault. */
export function validated<Output>(
  schema: v.GenericSchema<unknown, Output>,
  value: unknown,
  noun: string,
): Output {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  const detail = `${path ? ` at ${path}` : ''}: ${faultOf(issue)}`
    .replace(/\p{C}+/gu, ' ')
    .slice(0, 240);
  throw new InputError(`The ${noun} is not valid${detail}.`);
}
