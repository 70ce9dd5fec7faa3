import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { shapeOf } from '../../audio/recording';
import type { Project } from '../../edit/project';
import { concerning } from '../../node/failure';
import { checkAudioOutput, openInput, protectInput, writeOutput } from '../files';
import { progressJob } from '../progress';

async function readProject(path: string): Promise<Project> {
  const { checkJsonSize } = await import('../../core/json');
  const { parseProject, PROJECT_FILE } = await import('../../edit/project');
  checkJsonSize((await stat(path)).size, PROJECT_FILE);
  return parseProject(await readFile(path));
}

async function apply(
  input: string,
  projectPath: string,
  { output }: { output: string },
): Promise<void> {
  const { checkProjectSource, enabledOperations, fingerprintOf } =
    await import('../../edit/project');
  const { replay } = await import('../../edit/replay');

  const project = await readProject(projectPath).catch((error: unknown) => {
    throw concerning(projectPath, error);
  });
  protectInput(projectPath);
  checkAudioOutput(output);
  const { file, recording } = await openInput(input);
  const fingerprint = await fingerprintOf(recording);
  checkProjectSource(project, { name: basename(input), shape: shapeOf(recording), fingerprint });
  const job = progressJob('Applying');
  const edited = replay(recording, enabledOperations(project), job);
  await writeOutput(output, edited, { source: file, job });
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
