import { InputError } from '../core/errors';
import { unlessCancelled, type Job } from '../core/job';
import { checkJsonSize } from '../core/json';
import { parseProject, PROJECT_FILE } from '../edit/project';
import type { Demo } from './demos/demo';
import { EditorDocument, type Source } from './document';
import type { Services } from './services';
import type { Workspace } from './workspace';
import { loadProject, looksLikeProject } from './projects';

export async function openSource(
  { workers }: Services,
  blob: Blob,
  name: string,
  job: Job,
): Promise<Source> {
  const file = await workers.files.run('open', blob, job);
  if (file.frameCount === 0)
    throw new InputError(['The file has no samples.', ...file.warnings].join(' '));
  return { name, blob, file };
}

export async function demoSource(services: Services, demo: Demo, job: Job = {}): Promise<Source> {
  const blob = await services.workers.files.run('encode', await demo.synthesise(), job);
  return { ...(await openSource(services, blob, `${demo.title}.wav`, job)), hint: demo.hint };
}

/** Shows a recording in place of the open one. Says whether it did. */
async function open(
  workspace: Workspace,
  name: string,
  source: (job: Job) => Promise<Source>,
): Promise<boolean> {
  const isShown = await workspace.activity.run(`Open ${name}`, async (job) =>
    workspace.show(new EditorDocument(await source(job), workspace), job),
  );
  return isShown ?? false;
}

export function openDemo(workspace: Workspace, demo: Demo): Promise<boolean> {
  return open(workspace, demo.title, (job) => demoSource(workspace, demo, job));
}

function openRecording(workspace: Workspace, blob: Blob, name: string): Promise<boolean> {
  return open(workspace, name, (job) => openSource(workspace, blob, name, job));
}

/** Opens a recording, a project for the open recording, or one of each. */
export async function openFiles(workspace: Workspace, files: readonly File[]): Promise<void> {
  const isProject = await Promise.all(files.map(looksLikeProject));
  const recordings = files.filter((_, index) => !isProject[index]);
  const projects = files.filter((_, index) => isProject[index]);
  if (recordings.length > 1 || projects.length > 1) {
    workspace.activity.notify('error', 'Open one recording at a time, with at most one project.');
    return;
  }
  const [[recording], [project]] = [recordings, projects];
  if (recording && !(await openRecording(workspace, recording, recording.name))) return;
  if (!project) return;
  await workspace.activity.run(`Open ${project.name}`, async (job) => {
    checkJsonSize(project.size, PROJECT_FILE);
    const parsed = parseProject(new Uint8Array(await project.arrayBuffer()));
    const open = workspace.document;
    await unlessCancelled(open.settled(), job);
    // Edits that are there already stay with their own document, so that autosave keeps them.
    const isUnedited = open.history.peek().entries.length === 0;
    const document = isUnedited ? open : new EditorDocument(open.source, workspace);
    if ((await loadProject(document, parsed)) && !isUnedited) await workspace.show(document, job);
  });
}
