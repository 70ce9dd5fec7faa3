// Where the sound of one stage lies in another of the same source.
import { wholeSpan } from '../audio/recording';
import { composed, identityMap, inverted, isSameMap, type TimeMap } from '../audio/time-map';
import { range } from '../core/numbers';
import { lengthOf, spansBetween, type Span } from '../core/span';
import type { Move } from './operation-kind';
import { lineageOf, stagesUpTo, type Stage } from './stage';

/** The stages that each has after the last that they share. */
export function tailsOf(before: Stage, after: Stage): Stage[][] {
  const lists = [before, after].map(stagesUpTo);
  let shared = 0;
  while (lists[0][shared] && lists[0][shared] === lists[1][shared]) shared++;
  return lists.map((stages) => stages.slice(shared));
}

/** At one rate, a passage's lengths differ only by the rounding of a resampling on the way. */
function evened(map: TimeMap): TimeMap {
  return map.map(({ from, to }) => {
    const length = Math.min(lengthOf(from), lengthOf(to));
    const cut = ({ startSample }: Span): Span => ({ startSample, endSample: startSample + length });
    return { from: cut(from), to: cut(to) };
  });
}

/** Undefined where nothing moves. */
function moveOf(map: TimeMap, before: Stage, after: Stage): Move | undefined {
  const [from, to] = [before.shape, after.shape];
  const isSameRate = from.sampleRate === to.sampleRate;
  const move = { map: isSameRate ? evened(map) : map, from, to };
  const isStill =
    isSameRate &&
    from.frameCount === to.frameCount &&
    isSameMap(move.map, identityMap(to.frameCount));
  return isStill ? undefined : move;
}

/** Sound that only one of them has inserted is not in the map. Undefined where nothing moves. */
export function moveBetween(before: Stage, after: Stage): Move | undefined {
  const [undone, done] = tailsOf(before, after).map((tail) =>
    tail.flatMap(({ made }) => (made?.step.timeMap ? [made.step.timeMap] : [])),
  );
  const maps = [...undone.reverse().map(inverted), ...done];
  return moveOf(maps.reduce(composed, identityMap(before.shape.frameCount)), before, after);
}

/** One place in a list of steps. `output` is `input` where the step is switched off or absent. */
export interface Link {
  readonly input: Stage;
  readonly output: Stage;
}

function mapOf({ input, output }: Link): TimeMap {
  const map = output === input ? undefined : output.made?.step.timeMap;
  return map ?? identityMap(input.shape.frameCount);
}

/** From how the inputs of two versions of a step line up, how their outputs do. */
export function moveAcross(move: Move | undefined, old: Link, recent: Link): Move | undefined {
  const maps = [old, recent].map(mapOf);
  const between = move?.map ?? identityMap(old.input.shape.frameCount);
  const kept = composed(composed(inverted(maps[0]), between), maps[1]);
  const [oldGaps, gaps] = [old, recent].map(({ output }, side) =>
    spansBetween(
      maps[side].map(({ to }) => to),
      wholeSpan(output.shape),
    ),
  );
  const added =
    oldGaps.length === gaps.length ? gaps.map((to, at) => ({ from: oldGaps[at], to })) : [];
  const all = [...kept, ...added].sort((a, b) => a.from.startSample - b.from.startSample);
  // A gap that was moved elsewhere cannot be in a map, which ascends on both sides.
  const ascends = all.every(({ to }, at) => at === 0 || to.startSample >= all[at - 1].to.endSample);
  const map = composed(ascends ? all : kept, identityMap(recent.output.shape.frameCount));
  return moveOf(map, old.output, recent.output);
}

/** Whether each channel's number stands for the same channel of the source in both. */
export function haveSameChannels(a: Stage, b: Stage): boolean {
  const [first, second] = [a, b].map((stage) => lineageOf(stage).channelMap);
  return (
    first.length === second.length && range(first.length).every((at) => first[at] === second[at])
  );
}
