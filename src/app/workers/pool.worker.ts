import { hostTasks, WORKER_SCOPE } from '../../core/task-host';
import { pureTasks } from '../../tasks';

hostTasks(pureTasks, WORKER_SCOPE);
