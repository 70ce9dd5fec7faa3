import { Command } from 'commander';
import { version } from '../../package.json';
import { removePartialFilesOnExit } from '../node/partial-files';
import { causeOf } from '../node/failure';
import { withInputOptions } from './file-options';
import { say } from './terminal';

/** Each file of `commands/` adds one command to the program. */
const commands = import.meta.glob<(program: Command) => void>('./commands/*.ts', {
  eager: true,
  import: 'register',
});

function sayFailure(cause: string): void {
  say(`burin: ${cause.trim().replace(/\s*\n\s*/g, ' ')}`);
}

const program = new Command('burin')
  .description('A spectral audio editor.')
  .version(version)
  .configureOutput({ outputError: (text) => sayFailure(text.replace(/^error: /, '')) });
for (const register of Object.values(commands)) register(program);

/** Loading the processes takes longer than a short `info` or `convert` does. */
async function run(): Promise<void> {
  if (!program.commands.some((command) => command.name() === process.argv[2]))
    (await import('./processes/commands')).registerProcesses(program);
  for (const command of program.commands)
    if (command.registeredArguments.some((one) => /^inputs?$/.test(one.name())))
      withInputOptions(command);
  await program.parseAsync();
}

removePartialFilesOnExit();
// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') sayFailure(causeOf(error));
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});
run().catch((error: unknown) => {
  sayFailure(causeOf(error));
  process.exit(1);
});
