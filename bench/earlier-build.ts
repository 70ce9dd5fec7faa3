import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** The path of the command as a commit of this repository builds it. The build is kept. */
export function commandAt(commit: string): string {
  const folder = resolve('node_modules/.cache', `burin-${commit}`);
  const command = join(folder, 'dist/node/burin.js');
  if (existsSync(command)) return command;
  // Its licence notices would take all that lies under a `node_modules` for a package.
  const cwd = mkdtempSync(join(tmpdir(), 'burin-build-'));
  try {
    const input = execFileSync('git', ['archive', commit], { maxBuffer: Infinity });
    execFileSync('tar', ['-x'], { cwd, input });
    execFileSync('npm', ['ci', '--include=dev', '--ignore-scripts'], { cwd });
    execFileSync('npm', ['run', 'build'], { cwd });
    cpSync(cwd, folder, { recursive: true, verbatimSymlinks: true });
  } finally {
    rmSync(cwd, { recursive: true });
  }
  return command;
}
