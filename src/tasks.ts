// Every pure task, for the threads of a pool. Each loads when it is first asked for.
import type { PureTask } from './core/job';
import { moved, type PureTasks } from './core/task-host';

const loaders = import.meta.glob<PureTask<unknown, unknown>>('./**/*.task.ts', { import: 'task' });

export const pureTasks: PureTasks = {
  async run({ name, input }, job) {
    const task = await loaders[`./${name}.task.ts`]();
    return moved(await task.run(input, job));
  },
};
