// What Restore looks for, and how it says what it found.
import type { RecordingShape } from '../audio/recording';
import type { ProcessOperation } from '../edit/process-operation';
import { lineOf } from '../edit/process-options';
import { formatChain } from '../flow/chain-text';

/**
 * In the order of repair: clipping while its flat tops are intact, clicks and crackle before a
 * filter smears them, hum before it spoils the noise print, and the level last.
 */
export const FAULT_TITLES = {
  clipping: 'Clipping',
  clicks: 'Clicks',
  crackle: 'Crackle',
  hum: 'Hum',
  noise: 'Noise',
  reverberation: 'Reverberation',
  overload: 'Overload',
} as const;

export type FaultKind = keyof typeof FAULT_TITLES;
export const FAULT_KINDS = Object.keys(FAULT_TITLES) as FaultKind[];

export type Severity = 'slight' | 'moderate' | 'severe';

export interface Fault {
  readonly kind: FaultKind;
  readonly severity: Severity;
  /** What was measured, in a sentence. */
  readonly description: string;
}

/** A fault, and the step that cures it, decided for the sound that the earlier steps leave. */
export interface Proposal {
  readonly fault: Fault;
  readonly operation: ProcessOperation;
}

export const NOTHING_WRONG = 'Nothing was found that needs restoring.';

export function faultInWords({ kind, severity, description }: Fault): string {
  return `${FAULT_TITLES[kind]}, ${severity}. ${description}`;
}

/** Text that `burin run` takes, with each fault as a comment above its cure. */
export function chainFor(proposals: readonly Proposal[], shape: RecordingShape): string {
  const lines = proposals.flatMap(({ fault, operation }) => [
    faultInWords(fault),
    lineOf(operation, shape),
  ]);
  return formatChain(lines.length > 0 ? lines : [NOTHING_WRONG]);
}
