import type { PureTask } from '../core/job';
import { blockRenderer, type BlockOrder } from './recipe';

export const task: PureTask<BlockOrder, Float32Array[]> = {
  name: 'edit/render',
  run: blockRenderer(),
};
