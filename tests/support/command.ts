import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const BURIN = resolve('dist/node/burin.js');

/** Runs the built command, and gives its `status`, `stdout` and `stderr`. */
export function burin(...args) {
  return spawnSync(process.execPath, [BURIN, ...args.map(String)], { encoding: 'utf8' });
}

/** A temporary folder. Call `remove` when done, as in `afterAll(scratch.remove)`. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'burin-'));
  return {
    folder,
    path: (name) => join(folder, name),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
