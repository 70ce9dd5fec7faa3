import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { BURIN } from './command';

/** Runs a built command's server on a free port. Call `stop` when done. */
export async function startServer(command = BURIN) {
  const child = spawn(process.execPath, [command, '--port', '0', '--no-open'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [line] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  return { url: new URL(/http:\S+/.exec(line)[0]), stop: () => child.kill() };
}
