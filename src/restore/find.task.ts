import type { PureTask } from '../core/job';
import type { Block } from './block';
import { findInBlock, type Findings } from './find';

export const task: PureTask<{ block: Block; leastStrength: number }, Findings> = {
  name: 'restore/find',
  run: ({ block, leastStrength }) => findInBlock(block, leastStrength),
};
