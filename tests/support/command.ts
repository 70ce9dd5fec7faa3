import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BURIN = fileURLToPath(new URL('../../dist/node/burin.js', import.meta.url));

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
