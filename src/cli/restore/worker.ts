// What a worker thread does for the main one.
import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { InputError } from '../../core/errors';
import { findInBlock } from '../../restore/find';
import { mendBlock } from '../../restore/mend';
import { repairFile } from './repair-file';

const work = { findInBlock, mendBlock, repairFile };
export type Work = typeof work;

export function serveMainThread(): void {
  if (!parentPort) throw new InputError('This command is only for the threads of `burin repair`.');
  expose(work, nodeEndpoint(parentPort));
}
