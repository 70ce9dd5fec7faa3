// The program of a pool's thread.
import { parentPort } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { hostTasks } from '../core/task-host';
import { pureTasks } from '../tasks';

if (parentPort) hostTasks(pureTasks, nodeEndpoint(parentPort));
