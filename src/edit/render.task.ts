import type { PureTask } from '../core/job';
import { release } from '../core/memory';
import { blockRenderer, type BlockOrder } from './recipe';

const render = blockRenderer();

function samplesOf({ input }: BlockOrder): Float32Array[] {
  return input.excerpts.map(({ samples }) => samples);
}

export const task: PureTask<BlockOrder, Float32Array[]> = {
  name: 'edit/render',
  consumes: samplesOf,
  async run(order, job) {
    const rows = await render(order, job);
    release(...samplesOf(order));
    return rows;
  },
};
