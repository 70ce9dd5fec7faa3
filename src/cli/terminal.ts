// All that the command line says goes through here.
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';

const STDERR = 2;

/** Control characters and direction overrides in a name or a label must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Writes at once, from any thread, even while the event loop is busy. */
function writeToStderr(text: string): void {
  try {
    writeSync(STDERR, text);
  } catch {
    // Nobody is listening, which is no reason to stop the work.
  }
}

/** Shows a line that the next one replaces. Only a terminal gets it. */
export function showStatus(text: string): void {
  if (!isatty(STDERR)) return;
  const width = process.stderr.columns || 80;
  writeToStderr(`\r\x1b[K${printable(text).slice(1 - width)}`);
}

/** One line on stderr. */
export function say(text: string): void {
  showStatus('');
  writeToStderr(`${printable(text)}\n`);
}

export function warn(text: string): void {
  say(`burin: warning: ${text}`);
}

/** The result of `--json`, which is then all that stdout holds. */
export function printJson(value: unknown): void {
  showStatus('');
  const lines = JSON.stringify(value, null, 2).split('\n');
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}
