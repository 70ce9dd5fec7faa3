import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../../core/errors';
import { parseNumber } from '../../core/quantities';
import type { MicrophoneArray } from '../../spatial/array/description';
import {
  CONVENTION_NAMES,
  CONVENTIONS,
  HIGHEST_ORDER,
  type Convention,
} from '../../spatial/conventions';
import { layoutStating } from '../../spatial/file-convention';
import { checkAudioOutput, openInput, protectInput, writeOutput } from '../files';
import { wholeNumberOption } from '../options';

const PRESETS = 'tetrahedral, dual-sphere-24';

interface Flags {
  readonly output: string;
  readonly array: string;
  readonly order?: string;
  readonly convention?: Convention;
  readonly distance?: string;
}

async function arrayOption(name: string): Promise<MicrophoneArray> {
  const { checkJsonSize } = await import('../../core/json');
  const { ARRAY_FILE, parseArray } = await import('../../spatial/array/description');
  const { ARRAY_PRESETS } = await import('../../spatial/array/presets');
  const preset = ARRAY_PRESETS.get(name);
  if (preset) return preset;
  const stats = existsSync(name) ? await stat(name) : undefined;
  if (!stats?.isFile())
    throw new InputError(`--array ${name} is neither a file nor a preset (${PRESETS}).`);
  checkJsonSize(stats.size, ARRAY_FILE);
  protectInput(name);
  return parseArray(await readFile(name));
}

/** Other programs take any .amb file to be FuMa. */
function conventionOption({ convention, output }: Flags): Convention {
  if (extname(output).toLowerCase() !== '.amb') return convention ?? 'ambix';
  if (convention === undefined || convention === 'fuma') return 'fuma';
  throw new InputError(
    `An .amb file is always FuMa. For ${CONVENTION_NAMES[convention]}, end the name with .wav.`,
  );
}

async function run(input: string, flags: Flags): Promise<void> {
  const { encode } = await import('../../spatial/array/encode');
  const array = await arrayOption(flags.array);
  const options = {
    convention: conventionOption(flags),
    order:
      flags.order === undefined
        ? undefined
        : wholeNumberOption('--order', flags.order, 1, HIGHEST_ORDER),
    distance: flags.distance === undefined ? undefined : parseNumber(flags.distance),
  };
  const { file, recording } = await openInput(input);
  checkAudioOutput(flags.output);
  const layout = layoutStating(options.convention);
  await writeOutput(flags.output, encode(recording, array, options), { source: file, layout });
}

export function register(program: Command): void {
  const convention = new Option(
    '--convention <name>',
    'of the output (default: ambix, or fuma for .amb)',
  );
  program
    .command('encode')
    .description("turn a spherical array's microphone signals into Ambisonics")
    .argument('<input>', 'audio file with one channel for each microphone')
    .requiredOption('-o, --output <file>', 'a .wav, .amb or .flac file')
    .requiredOption('--array <name>', `a JSON description, or a preset: ${PRESETS}`)
    .option('--order <order>', 'Ambisonic order (default: the highest that the array resolves)')
    .addOption(convention.choices(CONVENTIONS))
    .option('--distance <metres>', 'how far away the sources are (default: far)')
    .action(run);
}
