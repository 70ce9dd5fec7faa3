// Where two stages of one source may sound different, found without rendering either.
import { wholeSpan } from '../audio/recording';
import { range } from '../core/numbers';
import { mergedSpans, overlapsAny, type Span } from '../core/span';
import { tailsOf } from './moves';
import { movesSound, type Stage } from './stage';
import type { Step } from './step';

export interface Alteration extends Span {
  readonly channel: number;
}

/** All that either stage holds. */
export function everythingIn(...stages: Stage[]): Alteration[] {
  const most = (field: 'frameCount' | 'channelCount'): number =>
    Math.max(...stages.map(({ shape }) => shape[field]));
  const span = wholeSpan({ ...stages[0].shape, frameCount: most('frameCount') });
  return range(most('channelCount')).map((channel) => ({ ...span, channel }));
}

export function alterationsBetween(before: Stage, after: Stage): Alteration[] {
  const tails = tailsOf(before, after);
  if (tails.flat().some(movesSound)) return everythingIn(before, after);

  const [old, recent] = tails.map((tail) => new Set(tail.flatMap(({ made }) => made?.step ?? [])));
  const altered: Span[][] = range(after.shape.channelCount).map(() => []);
  function alter({ rendering }: Step, isAltered: (block: Span) => boolean): void {
    const blocks = rendering?.blocks.filter(isAltered) ?? [];
    if (!rendering || blocks.length === 0) return;
    for (const at of rendering.channels) altered[at] = mergedSpans([...altered[at], ...blocks]);
  }
  for (const step of old) if (!recent.has(step)) alter(step, () => true);
  for (const step of recent) {
    const { rendering } = step;
    if (!rendering) continue;
    const inputs = rendering.inputChannels ?? rendering.channels;
    const readsAltered = (block: Span): boolean =>
      rendering.needs(block).some((span) => inputs.some((at) => overlapsAny(altered[at], span)));
    alter(step, (block) => !old.has(step) || readsAltered(block));
  }
  return altered.flatMap((spans, channel) => spans.map((span) => ({ ...span, channel })));
}
