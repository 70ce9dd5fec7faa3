// A region on the same sound, after an earlier cut has changed.
import { wholeSpan } from '../audio/recording';
import { passagesIn } from '../audio/time-map';
import { InputError } from '../core/errors';
import { hullOf, intersection } from '../core/span';
import { rigidShift, soundGone, type Move } from '../flow/operation-kind';
import { spanOf } from '../transform/mask/slabs';
import { movedShape, regionBounds, type Region, type Step } from './region';

/** A box across a join becomes one on each side, and leaves out the sound that returns between. */
function movedSteps(step: Step, move: Move): Step[] {
  if (!('shape' in step)) return [step];
  const { shape, mode } = step;
  const { map, from, to } = move;
  const span = intersection(spanOf(shape), wholeSpan(from));
  if (!span) return mode === 'intersect' ? [step] : [];
  if (shape.kind !== 'box') return [{ mode, shape: movedShape(shape, rigidShift(move, span)) }];
  const isWhole = span.startSample === 0 && span.endSample === from.frameCount;
  const kept = isWhole ? [wholeSpan(to)] : passagesIn(map, span).map((passage) => passage.to);
  if (mode !== 'intersect') return kept.map((part) => ({ mode, shape: { ...shape, ...part } }));
  if (kept.length === 0) throw soundGone();
  return [{ mode, shape: { ...shape, ...hullOf(kept) } }];
}

export function regionAfter(region: Region, move: Move): Region {
  const moved = { ...region, steps: region.steps.flatMap((step) => movedSteps(step, move)) };
  if (!regionBounds(moved, move.to)) throw soundGone();
  return moved;
}

/** A selection after a move, or undefined where it cannot follow. */
export function regionIfKept(region: Region, move: Move): Region | undefined {
  try {
    return regionAfter(region, move);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
