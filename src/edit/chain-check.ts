// Finds what is wrong with a chain before any work is done.
import type { RecordingShape } from '../audio/recording';
import { InputError } from '../core/errors';
import { lineError } from '../core/text-file';
import { parseChain, type ChainLine, type NumberedLine } from '../flow/chain-text';
import { processNamed } from '../processes/registry';
import type { ProcessOperation } from './operation';
import { processKind } from './process-operation';
import { draftOf } from './process-options';

/**
 * A line that fits neither of these fits no recording. They are long, and have every channel of the
 * highest Ambisonic order. A time in samples may need the one rate, and a frequency the other.
 */
const [FAST, SLOW] = [768_000, 8000].map((sampleRate) => ({
  sampleRate,
  channelCount: 64,
  frameCount: 2 ** 40,
}));

/** Gives a failure the line's number, where it came from a file. */
export function failureOn(line: ChainLine | NumberedLine, error: unknown): unknown {
  return 'number' in line ? lineError(line.number, error) : error;
}

function checkedDraft(line: ChainLine, shape: RecordingShape): ProcessOperation {
  try {
    const draft = draftOf(line, shape);
    processKind.check(draft, shape);
    return draft;
  } catch (error) {
    throw failureOn(line, error);
  }
}

function checkForAnyRecording(line: ChainLine): void {
  try {
    checkedDraft(line, SLOW);
  } catch {
    checkedDraft(line, FAST);
  }
}

/** The lines of a chain's text. Throws an `InputError` with the number and cause of a wrong one. */
export function readChain(content: Uint8Array | string): NumberedLine[] {
  const lines = parseChain(content);
  if (lines.length === 0) throw new InputError('The chain has no steps.');
  for (const line of lines) checkForAnyRecording(line);
  return lines;
}

/** Checks the lines against one recording, for as far as its shape is known without measuring. */
export function checkChainFits(lines: readonly ChainLine[], start: RecordingShape): void {
  let shape = start;
  for (const line of lines) {
    const draft = checkedDraft(line, shape);
    const { scope, findings } = processNamed(line.name);
    if (scope === 'sound') continue;
    if (findings) return;
    shape = processKind.step(draft, shape).shape;
  }
}
