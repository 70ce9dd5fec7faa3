// The sound after each step. Stages never change, and a list of steps shares those of its start.
import type { ChannelLayout, Marker } from '../audio/audio-file';
import { followedMarkers } from '../audio/follow';
import type { Lineage } from '../audio/origin';
import { shapeOf, wholeSpan, type RecordingShape } from '../audio/recording';
import { composed, identityMap, passagesIn } from '../audio/time-map';
import { range } from '../core/numbers';
import { mergedSpans, spansBetween } from '../core/span';
import type { Step } from './step';

export interface Stage {
  readonly shape: RecordingShape;
  readonly layout: ChannelLayout;
  readonly markers: readonly Marker[];
  /** Absent for the source. */
  readonly made?: { readonly from: Stage; readonly step: Step };
}

export function sourceStage(
  source: RecordingShape & Partial<Pick<Stage, 'layout' | 'markers'>>,
): Stage {
  return { shape: shapeOf(source), layout: source.layout ?? {}, markers: source.markers ?? [] };
}

export function stageAfter(from: Stage, step: Step): Stage {
  const { shape, timeMap } = step;
  const followed = timeMap ? followedMarkers(from.markers, timeMap) : from.markers;
  const keepsChannels = !step.channelMap && shape.channelCount === from.shape.channelCount;
  return {
    shape: shapeOf(shape),
    layout: step.layout ?? (keepsChannels ? from.layout : {}),
    markers: step.markers?.(followed) ?? followed,
    made: { from, step },
  };
}

/** From the source to `last`. */
export function stagesUpTo(last: Stage): Stage[] {
  const stages = [];
  for (let stage: Stage | undefined = last; stage; stage = stage.made?.from) stages.push(stage);
  return stages.reverse();
}

/** Whether a stage's step changes where sound lies, and not only what it holds. */
export function movesSound({ shape, made }: Stage): boolean {
  if (!made) return false;
  const { timeMap, channelMap } = made.step;
  return Boolean(timeMap ?? channelMap) || shape.channelCount !== made.from.shape.channelCount;
}

const lineages = new WeakMap<Stage, Lineage>();

/** Where a stage's samples lay in the source, and which of them were rendered. */
export function lineageOf(last: Stage): Lineage {
  const unknown: Step[] = [];
  let known = last;
  for (; known.made && !lineages.has(known); known = known.made.from) unknown.push(known.made.step);
  const start = lineages.get(known);
  if (start && known === last) return start;
  let timeMap = start?.timeMap ?? identityMap(known.shape.frameCount);
  let channelMap = start?.channelMap ?? range(known.shape.channelCount);
  let changed = [...(start?.changed ?? [])];
  for (const step of unknown.reverse()) {
    const moves = step.timeMap;
    if (moves) {
      timeMap = composed(timeMap, moves);
      const kept = moves.map(({ to }) => to);
      changed = changed
        .flatMap((span) => passagesIn(moves, span).map(({ to }) => to))
        .concat(spansBetween(kept, wholeSpan(step.shape)));
    }
    const before = channelMap;
    channelMap = range(step.shape.channelCount).map(
      (at) => before[step.channelMap?.[at] ?? at] ?? 0,
    );
    for (const block of step.rendering?.blocks ?? []) changed.push(block);
  }
  const { markers, layout } = last;
  const lineage = { timeMap, channelMap, changed: mergedSpans(changed), markers, layout };
  lineages.set(last, lineage);
  return lineage;
}
