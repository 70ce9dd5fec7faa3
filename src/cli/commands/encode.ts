import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../../core/errors';
import { CONVENTION_NAMES, CONVENTIONS, type Convention } from '../../spatial/conventions';
import { withBatchOptions } from '../batch';
import { protectInput } from '../files';
import { formatOption } from '../options';
import type { ProcessCommandOptions } from '../processes/run';

const PRESETS = 'tetrahedral, dual-sphere-24';

interface Flags extends ProcessCommandOptions {
  readonly array: string;
  readonly order?: string;
  readonly convention?: Convention;
  readonly distance?: string;
}

/** The process takes a description itself, where this command takes the name of its file. */
async function arrayOption(name: string): Promise<string> {
  const { checkJsonSize } = await import('../../core/json');
  const { ARRAY_FILE, parseArray } = await import('../../spatial/array/description');
  const { ARRAY_PRESETS } = await import('../../spatial/array/presets');
  if (ARRAY_PRESETS.has(name)) return name;
  const stats = existsSync(name) ? await stat(name) : undefined;
  if (!stats?.isFile())
    throw new InputError(`--array ${name} is neither a file nor a preset (${PRESETS}).`);
  checkJsonSize(stats.size, ARRAY_FILE);
  protectInput(name);
  return JSON.stringify(parseArray(await readFile(name)));
}

/** Other programs take any .amb file to be FuMa. */
function conventionOption({ convention, output }: Flags): Convention {
  if (extname(output).toLowerCase() !== '.amb') return convention ?? 'ambix';
  if (convention === undefined || convention === 'fuma') return 'fuma';
  throw new InputError(
    `An .amb file is always FuMa. For ${CONVENTION_NAMES[convention]}, end the name with .wav.`,
  );
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { runLines } = await import('../processes/run');
  const { order, distance } = flags;
  const options = {
    array: await arrayOption(flags.array),
    convention: conventionOption(flags),
    ...(order !== undefined && { order }),
    ...(distance !== undefined && { distance }),
  };
  await runLines('Encoding', [{ name: 'encode', options }], inputs, flags);
}

export function register(program: Command): void {
  const convention = new Option(
    '--convention <name>',
    'of the output (default: ambix, or fuma for .amb)',
  );
  withBatchOptions(program.command('encode'))
    .description("turn a spherical array's microphone signals into Ambisonics")
    .requiredOption('--array <name>', `a JSON description, or a preset: ${PRESETS}`)
    .option('--order <order>', 'Ambisonic order (default: the highest that the array resolves)')
    .addOption(convention.choices(CONVENTIONS))
    .option('--distance <metres>', 'how far away the sources are (default: far)')
    .addOption(formatOption())
    .action(run);
}
