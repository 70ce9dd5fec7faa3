// Where the samples of one recording lie in another that was made from it.
import { intersection, lengthOf, type Span } from '../core/span';

/** A stretch that was kept. Its two lengths differ only where the rate changed. */
export interface Passage {
  readonly from: Span;
  readonly to: Span;
}

/** Ascending on both sides. What no `from` holds was removed, and what no `to` holds was added. */
export type TimeMap = readonly Passage[];

export function identityMap(frameCount: number): TimeMap {
  const whole = { startSample: 0, endSample: frameCount };
  return frameCount > 0 ? [{ from: whole, to: whole }] : [];
}

/** Lays spans end to end. A number among them stands for so many new samples. */
export function splicedMap(parts: readonly (Span | number)[]): TimeMap {
  let end = 0;
  return parts.flatMap((from) => {
    const startSample = end;
    end += typeof from === 'number' ? from : lengthOf(from);
    const isKept = typeof from !== 'number' && end > startSample;
    return isKept ? [{ from, to: { startSample, endSample: end } }] : [];
  });
}

export function inverted(map: TimeMap): TimeMap {
  return map.map(({ from, to }) => ({ from: to, to: from }));
}

function carried({ from, to }: Passage, sample: number): number {
  const offset = sample - from.startSample;
  const isRigid = lengthOf(from) === lengthOf(to);
  return to.startSample + (isRigid ? offset : Math.round((offset * lengthOf(to)) / lengthOf(from)));
}

/** The passages cut down to what they hold of a span. */
export function passagesIn(map: TimeMap, span: Span): Passage[] {
  return map.flatMap((passage) => {
    const from = intersection(passage.from, span);
    if (!from) return [];
    const startSample = carried(passage, from.startSample);
    return [{ from, to: { startSample, endSample: carried(passage, from.endSample) } }];
  });
}

/** `first` and then `second`. */
export function composed(first: TimeMap, second: TimeMap): TimeMap {
  const map: Passage[] = [];
  for (const passage of first) {
    const back = { from: passage.to, to: passage.from };
    for (const { from: middle, to } of passagesIn(second, passage.to)) {
      const [{ to: from }] = passagesIn([back], middle);
      if (lengthOf(from) > 0 && lengthOf(to) > 0) extend(map, { from, to });
    }
  }
  return map;
}

function extend(map: Passage[], next: Passage): void {
  const last = map.at(-1);
  const continues = (side: keyof Passage): boolean =>
    last?.[side].endSample === next[side].startSample;
  if (!last || !continues('from') || !continues('to')) map.push(next);
  else {
    map[map.length - 1] = {
      from: { ...last.from, endSample: next.from.endSample },
      to: { ...last.to, endSample: next.to.endSample },
    };
  }
}

/** Where a position ends up. One that was removed goes to the join. */
export function mappedSample(map: TimeMap, sample: number): number {
  const passage = map.findLast(({ from }) => from.startSample <= sample);
  if (!passage) return map[0]?.to.startSample ?? 0;
  return carried(passage, Math.min(sample, passage.from.endSample));
}

/** From the first of the span's samples that is kept to the last, if any is. */
export function mappedSpan(map: TimeMap, span: Span): Span | undefined {
  const kept = passagesIn(map, span);
  if (kept.length === 0) return undefined;
  return { startSample: kept[0].to.startSample, endSample: kept[kept.length - 1].to.endSample };
}

/** How far a span moves, if it moves in one piece and keeps its length. */
export function shiftOf(map: TimeMap, span: Span): number | undefined {
  const [kept] = passagesIn(map, span);
  const isWhole = kept && [kept.from, kept.to].every((side) => lengthOf(side) === lengthOf(span));
  return isWhole ? kept.to.startSample - kept.from.startSample : undefined;
}

export function isSameMap(a: TimeMap, b: TimeMap): boolean {
  const numbersOf = (map: TimeMap): string =>
    map.map(({ from, to }) => [from, to].map((s) => [s.startSample, s.endSample])).join();
  return a === b || numbersOf(a) === numbersOf(b);
}
