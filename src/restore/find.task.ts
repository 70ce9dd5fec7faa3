import type { PureTask } from '../core/job';
import type { Excerpt } from './excerpt';
import { findInExcerpt, type Findings } from './find';

export const task: PureTask<{ excerpt: Excerpt; leastStrength: number }, Findings> = {
  name: 'restore/find',
  run: ({ excerpt, leastStrength }) => findInExcerpt(excerpt, leastStrength),
};
