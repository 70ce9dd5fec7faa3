// A chain as text: one command and its options a line, with `#` comments.
import { InputError, LimitError } from '../core/errors';
import { atLine, linesOf, quoted, type TextFile } from '../core/text-file';

export const CHAIN_FILE: TextFile = { noun: 'chain', mostBytes: 1 << 20 };
const MOST_STEPS = 200;

export interface ChainLine {
  /** The command, such as `normalise`. */
  readonly name: string;
  /** Each option's text by its flag, which has no leading dashes. A switch is `true`. */
  readonly options: Readonly<Record<string, string | true>>;
  readonly comment?: string;
}

export interface NumberedLine extends ChainLine {
  readonly number: number;
}

interface Word {
  readonly text: string;
  readonly isQuoted: boolean;
}

/** A comment, a quoted word, a flag with its `=`, or a plain word. `C#4` holds no comment. */
const WORD = /#.*|"((?:[^"]|"")*)"|'([^']*)'|[“„]([^“”]*)[“”]|‘([^’]*)’|[-–—]+[\w-]+=|\S+/g;
/** Word processors turn two hyphens into a dash, and a minus sign too. */
const FLAG = /^(?:[-–—]{2}|[-–—](?=[a-z][\w-]))([a-z][\w-]*)=?$/i;

function wordsOf(line: string): Word[] {
  return [...line.matchAll(WORD)].flatMap(([text, doubleQuoted, ...otherwiseQuoted]): Word[] => {
    const inner =
      doubleQuoted?.replaceAll('""', '"') ?? otherwiseQuoted.find((part) => part !== undefined);
    if (inner !== undefined) return [{ text: inner, isQuoted: true }];
    if (/^["“„]/.test(text)) throw new InputError(`The quote at ${quoted(text)} is never closed.`);
    return text.startsWith('#') ? [] : [{ text: text.replace(/^–(?=\d)/, '-'), isQuoted: false }];
  });
}

/** A value runs up to the next flag, so that `--high-pass 80 Hz` needs no quotes. */
function optionsOf(words: readonly Word[]): ChainLine['options'] {
  const values = new Map<string, string[]>();
  let current: string[] | undefined;
  for (const { text, isQuoted } of words) {
    const flag = isQuoted ? undefined : FLAG.exec(text)?.[1].toLowerCase();
    if (!isQuoted && text === '-o')
      throw new InputError('A chain names no files. Give -o to "burin run".');
    if (flag && values.has(flag)) throw new InputError(`--${flag} is given twice.`);
    if (flag) values.set(flag, (current = []));
    else if (current) current.push(text);
    else throw new InputError(`${quoted(text)} is not an option. Options start with --.`);
  }
  return Object.fromEntries(
    [...values].map(([flag, parts]) => [flag, parts.length === 0 || parts.join(' ')]),
  );
}

/** Reads the form alone. Whether the commands and their options exist is for the caller to say. */
export function parseChain(content: Uint8Array | string): NumberedLine[] {
  const lines = linesOf(content, CHAIN_FILE).flatMap(({ number, text }) =>
    atLine(number, () => {
      const words = wordsOf(text);
      const [command, ...rest] = words.slice(words[0]?.text.toLowerCase() === 'burin' ? 1 : 0);
      return command
        ? [{ number, name: command.text.toLowerCase(), options: optionsOf(rest) }]
        : [];
    }),
  );
  if (lines.length > MOST_STEPS)
    throw new LimitError(`The chain has ${lines.length} steps, and the limit is ${MOST_STEPS}.`);
  return lines;
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\ufeff\u200b]+/gu, ' ');
}

function formatValue(value: string): string {
  const isPlain = /^[\w.,:+%/-]+$/.test(value) && !/^-[-a-z]/i.test(value);
  return isPlain ? value : `"${oneLine(value).replaceAll('"', '""')}"`;
}

export function formatLine({ name, options, comment }: ChainLine): string {
  const words = Object.entries(options).map(([flag, value]) =>
    value === true ? `--${flag}` : `--${flag} ${formatValue(value)}`,
  );
  return [name, ...words].join(' ') + (comment ? `  # ${oneLine(comment)}` : '');
}

/** A string among the lines becomes a comment of its own. `parseChain` reads the result back. */
export function formatChain(lines: readonly (ChainLine | string)[]): string {
  return lines
    .map((line) => `${typeof line === 'string' ? `# ${oneLine(line)}` : formatLine(line)}\n`)
    .join('');
}
