import type { PureTask } from '../core/job';
import { release } from '../core/memory';
import { blockRenderer, type BlockOrder } from './recipe';

const render = blockRenderer();

export const task: PureTask<BlockOrder, Float32Array[]> = {
  name: 'edit/render',
  async run(order, job) {
    const rows = await render(order, job);
    release(...order.input.excerpts.map(({ samples }) => samples));
    return rows;
  },
};
