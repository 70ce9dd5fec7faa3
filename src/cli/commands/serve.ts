import type { Command } from 'commander';
import { InputError } from '../../core/errors';
import { wholeNumberOption } from '../options';
import { warn } from '../terminal';

interface ServeOptions {
  readonly port?: string;
  readonly open: boolean;
}

async function serve(options: ServeOptions): Promise<void> {
  const port =
    options.port === undefined ? undefined : wholeNumberOption('--port', options.port, 0, 65535);
  const { servePage } = await import('../server');
  const address = await servePage(port);
  process.stdout.write(`Burin is at ${address} (Ctrl+C stops it)\n`);
  if (!options.open) return;
  const { default: open } = await import('open');
  await open(address).catch(() => warn('No browser could be started. Open the address in one.'));
}

/** Serving is what `burin` does with no command. */
export function register(program: Command): void {
  program
    .usage('[--port N] [--no-open]\n       burin <command> [options]')
    .option('--port <number>', 'serve the editor on this port, or with 0 on any free one')
    .option('--no-open', 'do not start a browser')
    .argument('[words...]')
    .enablePositionalOptions()
    .passThroughOptions()
    .helpCommand(true)
    .action(async ([word]: string[], options: ServeOptions) => {
      if (word === undefined) return serve(options);
      const names = program.commands.map((command) => command.name()).join(', ');
      throw new InputError(
        `"${word}" is not a command. Use one of ${names}, or none to open the editor.`,
      );
    });
}
