import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import type { AudioFile } from '../../audio/audio-file';
import type { Recording } from '../../audio/recording';
import { CONVENTIONS, type Layout } from '../../spatial/conventions';
import { statedConvention } from '../../spatial/file-convention';
import { METHOD_NAMES, METHODS, stemName, type Method } from '../../spatial/separation/options';
import type { Separation } from '../../spatial/separation/separate';
import { checkAudioOutput, openInput, writeOutput } from '../files';
import { wholeNumberOption } from '../options';
import { progressJob } from '../progress';
import { printJson, say, warn } from '../terminal';

const SCENE_FILE = 'scene.wav';

interface Flags {
  readonly output: string;
  readonly convention?: Layout;
  readonly method: Method | 'auto';
  readonly sources?: string;
  readonly without?: string;
  readonly narrowBand?: boolean;
  readonly postFilter?: boolean;
  readonly seed: string;
  readonly json?: boolean;
}

/** Writes the files side by side, so that each block is unmixed once. All appear, or none. */
async function writeTogether(
  folder: string,
  files: Map<string, Recording>,
  source: AudioFile,
): Promise<void> {
  const paths = [...files.keys()].map((name) => join(folder, name));
  mkdirSync(folder, { recursive: true });
  paths.forEach(checkAudioOutput);
  const job = progressJob('Writing');
  const results = await Promise.allSettled(
    [...files.values()].map((recording, index) =>
      writeOutput(paths[index], recording, { source, job }),
    ),
  );
  const failure = results.find((result) => result.status === 'rejected');
  if (!failure) return;
  paths.filter((_, index) => results[index].status === 'fulfilled').forEach((path) => rmSync(path));
  throw failure.reason;
}

function report(
  { method, plan, sources, warnings }: Separation,
  names: string[],
  flags: Flags,
): void {
  const rows = sources.map(({ direction, confidence }, index) => ({
    file: names[index],
    azimuth: direction?.azimuth ?? null,
    elevation: direction?.elevation ?? null,
    confidence: Number(confidence.toFixed(3)),
  }));
  warnings.forEach(warn);
  say(
    `Found ${rows.length} ${rows.length === 1 ? 'source' : 'sources'} with ${METHOD_NAMES[method]}.`,
  );
  if (flags.json)
    return printJson({ method, convention: plan.convention, sources: rows, warnings });
  for (const { file, azimuth, elevation, confidence } of rows) {
    const place =
      azimuth === null
        ? ''
        : `azimuth ${`${azimuth}`.padStart(4)}°  elevation ${`${elevation}`.padStart(3)}°  `;
    process.stdout.write(`${file}  ${place}confidence ${confidence.toFixed(2)}\n`);
  }
}

async function run(input: string, flags: Flags): Promise<void> {
  const { separate } = await import('../../spatial/separation/separate');
  const { remixOf } = await import('../../spatial/separation/render');
  const { channelOf, narrowBand, stemsOf } = await import('../../spatial/separation/stems');

  const { file, recording } = await openInput(input);
  const options = {
    method: flags.method === 'auto' ? undefined : flags.method,
    sourceCount:
      flags.sources === undefined
        ? undefined
        : wholeNumberOption('--sources', flags.sources, 1, file.channelCount),
    seed: wholeNumberOption('--seed', flags.seed, 0, 2 ** 31 - 1),
    convention: flags.convention ?? statedConvention(file),
  };
  const separation = await separate(recording, options, progressJob('Separating'));

  const { sources, plan } = separation;
  const wide = stemsOf(recording, separation, flags);
  const stems = flags.narrowBand ? narrowBand(wide) : wide;
  const names = sources.map((_, index) => `${stemName(index)}.wav`);
  const files = new Map(names.map((name, index) => [name, channelOf(stems, index)]));
  if (flags.without !== undefined) {
    const removed = flags.without
      .split(',')
      .map((text) => wholeNumberOption('--without', text, 1, sources.length));
    const gains = sources.map((_, index) => (removed.includes(index + 1) ? 0 : 1));
    files.set(SCENE_FILE, remixOf(recording, plan, gains));
  }
  await writeTogether(flags.output, files, file);
  if (!options.convention && plan.convention !== 'none') {
    say('The file does not state its convention, so it was taken for AmbiX. See --convention.');
  }
  report(separation, names, flags);
}

export function register(program: Command): void {
  const convention = new Option(
    '--convention <name>',
    "what the channels are (default: the file's, or ambix)",
  );
  const method = new Option('--method <name>', 'fastica for dry sound, auxiva for rooms');
  program
    .command('separate')
    .description('separate and locate the sources of a multichannel recording')
    .argument('<input>', 'an Ambisonic, stereo or other multichannel file')
    .requiredOption('-o, --output <folder>', 'where to write one WAV file for each source')
    .addOption(convention.choices([...CONVENTIONS, 'none']))
    .addOption(method.choices(['auto', ...METHODS]).default('auto'))
    .option('--sources <count>', 'how many there are (default: as many as are found)')
    .option(
      '--without <numbers>',
      `also write ${SCENE_FILE}, the recording less these sources, such as 2,3`,
    )
    .option('--narrow-band', 'keep only 300 to 3500 Hz of each source')
    .option('--post-filter', 'lower what leaks into each source, with a Wiener filter')
    .option('--seed <number>', "FastICA's random start", '1')
    .option('--json', 'print the result as JSON')
    .action(run);
}
