// Removes unfinished outputs when the process is interrupted. Only the main thread hears signals,
// so workers tell it of their files.
import { rmSync } from 'node:fs';
import { BroadcastChannel, isMainThread } from 'node:worker_threads';

const CHANNEL = 'burin partial files';
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const partialFiles = new Set<string>();
let isWatching = false;

function removeAll(): void {
  for (const path of partialFiles) rmSync(path, { force: true });
}

function removeAllAndEnd(signal: NodeJS.Signals): void {
  removeAll();
  for (const name of SIGNALS) process.off(name, removeAllAndEnd);
  process.kill(process.pid, signal);
}

/** Handlers are set only while they are needed: one cannot interrupt a long computation. */
function record(path: string, isPartial: boolean): void {
  if (isPartial) partialFiles.add(path);
  else partialFiles.delete(path);
  const wanted = partialFiles.size > 0;
  const listening = process.listeners('SIGINT').includes(removeAllAndEnd);
  if (wanted === listening) return;
  for (const name of SIGNALS) process[wanted ? 'on' : 'off'](name, removeAllAndEnd);
}

/** For the command's main thread. A program that uses the library keeps its signals to itself. */
export function removePartialFilesOnExit(): void {
  if (!isMainThread) return;
  isWatching = true;
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = ({ data }) => record(data.path, data.isPartial);
  channel.unref();
  process.on('exit', removeAll);
}

export function markPartial(path: string, isPartial: boolean): void {
  if (isWatching) record(path, isPartial);
  if (isMainThread) return;
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage({ path, isPartial });
  channel.close();
}
