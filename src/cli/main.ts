#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../../package.json';
import { messageOf } from '../core/errors';

/** Each file of `commands/` adds one command to the program. */
const commands = import.meta.glob<(program: Command) => void>('./commands/*.ts', {
  eager: true,
  import: 'register',
});

const program = new Command('burin').description('A spectral audio editor.').version(version);
for (const register of Object.values(commands)) register(program);

program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`burin: ${messageOf(error)}\n`);
  process.exitCode = 1;
});
