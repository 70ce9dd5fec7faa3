import type { PureTask } from '../core/job';
import { release } from '../core/memory';
import type { Excerpt } from './excerpt';
import { findInExcerpt, type Findings } from './find';

export const task: PureTask<{ excerpt: Excerpt; leastStrength: number }, Findings> = {
  name: 'restore/find',
  consumes: ({ excerpt }) => [excerpt.samples],
  run({ excerpt, leastStrength }) {
    const findings = findInExcerpt(excerpt, leastStrength);
    release(excerpt.samples);
    return findings;
  },
};
