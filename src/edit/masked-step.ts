// A process within a selection in time and frequency: y = x + region(processed − x).
import { overlaps, type Span } from '../core/span';
import { throughStep } from '../flow/flow';
import type { Step } from '../flow/step';
import type { Resolution } from '../transform/filter';
import { channelSignal, type SpanReader } from '../transform/region-filter';
import type { Region } from './region';
import { cpuFilter, filterReach, regionBlocks, withContentAdded } from './region-step';

export interface Mask extends Resolution {
  readonly region: Region;
}

/** The process is run afresh for each block and its margins, so long blocks waste less. */
const BLOCK_LENGTH = 1 << 18;

export function maskedStep(whole: Step, mask: Mask): Step {
  const { shape, rendering } = whole;
  if (!rendering) return whole;
  const { channels } = mask.region;
  const inner = (block: Span): Span[] =>
    rendering.blocks.filter((one) => overlaps(one, filterReach(block, mask)));
  return {
    shape,
    rendering: {
      channels,
      inputChannels: [...new Set([...channels, ...(rendering.inputChannels ?? [])])],
      blocks: regionBlocks(mask.region, shape, BLOCK_LENGTH),
      needs: (block) => [filterReach(block, mask), ...inner(block).flatMap(rendering.needs)],
      async render(input, block, { signal }) {
        const processed = throughStep(input, whole, { signal }, Infinity);
        const changes = channels.map((channel): SpanReader => async (span) => {
          const dry = await channelSignal(input, channel)(span);
          return (await channelSignal(processed, channel)(span)).map((wet, n) => wet - dry[n]);
        });
        const addition = { ...mask, weight: { re: 1, im: 0 } };
        return withContentAdded(input, block, addition, changes, await cpuFilter());
      },
    },
  };
}
