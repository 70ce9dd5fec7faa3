// Removes unfinished outputs when the process is interrupted.
import { rmSync } from 'node:fs';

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

/** For the command. A program that uses the library keeps its signals to itself. */
export function removePartialFilesOnExit(): void {
  isWatching = true;
  process.on('exit', removeAll);
}

export function markPartial(path: string, isPartial: boolean): void {
  if (isWatching) record(path, isPartial);
}
