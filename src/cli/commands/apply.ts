import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { shapeOf } from '../../audio/recording';
import { checkAudioOutput, openInput, protectInput, writeOutput } from '../files';
import { progressJob } from '../progress';

async function apply(
  input: string,
  projectPath: string,
  { output }: { output: string },
): Promise<void> {
  const { checkJsonSize } = await import('../../core/json');
  const { checkProjectSource, enabledOperations, fingerprintOf, parseProject, PROJECT_FILE } =
    await import('../../edit/project');
  const { replay } = await import('../../edit/replay');
  const { CpuFilter } = await import('../../transform/cpu/filter');

  checkJsonSize((await stat(projectPath)).size, PROJECT_FILE);
  const project = parseProject(await readFile(projectPath));
  protectInput(projectPath);
  checkAudioOutput(output);
  const { file, recording } = await openInput(input);
  const fingerprint = await fingerprintOf(recording);
  checkProjectSource(project, { name: basename(input), shape: shapeOf(recording), fingerprint });
  const job = progressJob('Applying');
  const edited = await replay(recording, enabledOperations(project), new CpuFilter(), job);
  await writeOutput(output, edited, { source: file });
}

export function register(program: Command): void {
  program
    .command('apply')
    .description('replay a saved project on its recording')
    .argument('<input>', 'the audio file that the project was made for')
    .argument('<project>', 'project file')
    .requiredOption('-o, --output <file>', 'a .wav or .flac file')
    .action(apply);
}
