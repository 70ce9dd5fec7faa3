// Damage that the detector sees, and that takes another tool.
import type { Span } from '../core/span';
import { counted } from '../core/words';

export const UNREPAIRABLE = {
  clipping: { noun: 'clipped passage', remedy: 'De-clip', command: 'burin declip' },
  gap: { noun: 'long gap', remedy: 'Heal', command: 'burin edit --heal' },
  burst: { noun: 'long burst', remedy: 'Heal', command: 'burin edit --heal' },
} as const;

export interface Unrepairable extends Span {
  readonly kind: keyof typeof UNREPAIRABLE;
  readonly channel: number;
}

/** Such as "2 clipped passages (use De-clip)". Empty if there is none. */
export function unrepairableInWords(
  damage: readonly Pick<Unrepairable, 'kind'>[],
  advice: 'remedy' | 'command',
): string {
  return Object.entries(UNREPAIRABLE)
    .flatMap(([kind, words]) => {
      const { length } = damage.filter((one) => one.kind === kind);
      return length > 0 ? `${counted(length, words.noun)} (use ${words[advice]})` : [];
    })
    .join(', ');
}
