import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The path of the command as a commit of this repository builds it. The build is kept. */
export function commandAt(commit: string): string {
  const folder = resolve('node_modules/.cache', `burin-${commit}`);
  const command = join(folder, 'dist/node/burin.js');
  if (existsSync(command)) return command;
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', commit], { maxBuffer: Infinity });
  execFileSync('tar', ['-x', '-C', folder], { input });
  execFileSync('npm', ['ci', '--include=dev', '--ignore-scripts'], { cwd: folder });
  execFileSync('npm', ['run', 'build'], { cwd: folder });
  return command;
}
