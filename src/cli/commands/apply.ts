import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Command } from 'commander';
import type { Project } from '../../edit/project';
import { concerning } from '../../node/failure';
import { fileChoices, withOutputOptions } from '../file-options';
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
  const { enabledOperations } = await import('../../edit/project');
  const { recordingFor } = await import('../../edit/project-source');
  const { replay } = await import('../../edit/replay');

  const project = await readProject(projectPath).catch((error: unknown) => {
    throw concerning(projectPath, error);
  });
  protectInput(projectPath);
  checkAudioOutput(output);
  const { file, recording: given } = await openInput(input, {
    track: fileChoices().track ?? project.source.track,
  });
  const recording = await recordingFor(project, given, basename(input), progressJob('Checking'));
  const job = progressJob('Applying');
  const edited = replay(recording, enabledOperations(project), job);
  await writeOutput(output, edited, { source: file, job });
}

export function register(program: Command): void {
  withOutputOptions(program.command('apply'))
    .description('replay a saved project on its recording')
    .argument('<input>', 'the audio file that the project was made for')
    .argument('<project>', 'project file')
    .requiredOption('-o, --output <file>', 'an audio file, of the kind that its name says')
    .action(apply);
}
