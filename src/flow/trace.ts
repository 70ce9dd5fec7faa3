// Following a span back through the steps, to the blocks and the source samples that make it.
import { wholeSpan } from '../audio/recording';
import { inverted, passagesIn, type TimeMap } from '../audio/time-map';
import { remembered } from '../core/memo';
import { firstEndingAfter, intersection, lengthOf, mergedSpans, type Span } from '../core/span';
import type { Stage } from './stage';
import type { Step } from './step';

/** A run of samples of the source, or of one block. */
export interface Part extends Span {
  /** Where it goes, counted from the start of the traced span. */
  readonly offset: number;
  /** The source's channel, or the index of the block's array. */
  readonly channel: number;
  /** Absent for the source. */
  readonly plan?: BlockPlan;
}

/** A span of one channel. Where it has no part it is silent. */
export interface Traced extends Span {
  readonly channel: number;
  readonly parts: readonly Part[];
}

/**
 * A block and all that it is made from. There is one such object for each different block, so an
 * edit elsewhere leaves a block's plan, and with it the cached samples, as they were.
 */
export interface BlockPlan {
  readonly id: number;
  readonly step: Step;
  readonly block: Span;
  readonly input: Stage['shape'];
  readonly needs: readonly Traced[];
}

type Wanted = Omit<Part, 'plan'>;

interface Made {
  readonly from: Stage;
  readonly step: Step;
}

const plansByStage = new WeakMap<Made, Map<Span, Promise<BlockPlan>>>();
const plansByContent = new WeakMap<Step, Map<string, BlockPlan>>();
const waysBack = new WeakMap<TimeMap, TimeMap>();
let planCount = 0;

function narrowed(wanted: Wanted, { startSample, endSample }: Span): Wanted {
  const offset = wanted.offset + startSample - wanted.startSample;
  return { startSample, endSample, offset, channel: wanted.channel };
}

/** What a step's input must supply for a part of its output that no block covers. */
function carriedBack({ timeMap, channelMap }: Step, wanted: Wanted): Wanted[] {
  const channel = channelMap?.[wanted.channel] ?? wanted.channel;
  if (!timeMap) return [channelMap ? { ...wanted, channel } : wanted];
  const wayBack = remembered(waysBack, timeMap, () => inverted(timeMap));
  return passagesIn(wayBack, wanted)
    .filter(({ from, to }) => lengthOf(from) === lengthOf(to))
    .map(({ from, to }) => ({ ...narrowed(wanted, from), ...to, channel }));
}

export async function trace(last: Stage, channel: number, span: Span): Promise<Traced> {
  const { startSample, endSample } = span;
  const inside = intersection(span, wholeSpan(last.shape));
  const parts: Part[] = [];
  let open = inside ? [narrowed({ startSample, endSample, offset: 0, channel }, inside)] : [];
  for (let { made } = last; made && open.length > 0; made = made.from.made) {
    const { channels = [], blocks = [] } = made.step.rendering ?? {};
    const uncovered: Wanted[] = [];
    for (let wanted of open) {
      const row = channels.indexOf(wanted.channel);
      const first = row < 0 ? blocks.length : firstEndingAfter(blocks, wanted.startSample);
      for (let at = first; blocks[at]?.startSample < wanted.endSample; at++) {
        const covered = intersection(blocks[at], wanted) ?? wanted;
        if (covered.startSample > wanted.startSample)
          uncovered.push({ ...wanted, endSample: covered.startSample });
        const plan = await planOf(made, blocks[at]);
        parts.push({ ...narrowed(wanted, covered), channel: row, plan });
        wanted = narrowed(wanted, { ...wanted, startSample: covered.endSample });
      }
      if (lengthOf(wanted) > 0) uncovered.push(wanted);
    }
    const { step } = made;
    const moves = step.timeMap ?? step.channelMap;
    open = moves ? uncovered.flatMap((wanted) => carriedBack(step, wanted)) : uncovered;
  }
  const inOrder = [...parts, ...open].sort((a, b) => a.offset - b.offset);
  return { startSample, endSample, channel, parts: inOrder };
}

function planOf(made: Made, block: Span): Promise<BlockPlan> {
  const plans = remembered(plansByStage, made, () => new Map<Span, Promise<BlockPlan>>());
  // Starting afresh keeps thousands of steps on one spot from overflowing the stack.
  return remembered(plans, block, () => Promise.resolve().then(() => planned(made, block)));
}

async function planned({ from, step }: Made, block: Span): Promise<BlockPlan> {
  const { rendering } = step;
  const spans = mergedSpans(rendering?.needs(block) ?? []).flatMap(
    (span) => intersection(span, wholeSpan(from.shape)) ?? [],
  );
  const needs: Traced[] = [];
  for (const channel of rendering?.inputChannels ?? rendering?.channels ?? [])
    for (const span of spans) needs.push(await trace(from, channel, span));
  const content = needs.map(({ parts }) =>
    parts.map((part) => [
      part.plan?.id,
      part.channel,
      part.startSample,
      part.endSample,
      part.offset,
    ]),
  );
  const plans = remembered(plansByContent, step, () => new Map<string, BlockPlan>());
  return remembered(plans, JSON.stringify([block.startSample, content]), () => ({
    id: planCount++,
    step,
    block,
    input: from.shape,
    needs,
  }));
}
