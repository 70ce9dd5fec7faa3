import { InputError } from '../core/errors';
import { unlessCancelled, type Job } from '../core/job';
import { checkJsonSize } from '../core/json';
import { parseProject, PROJECT_FILE, type Project } from '../edit/project';
import { readingFor } from '../edit/project-source';
import type { Demo } from './demos/demo';
import { EditorDocument, type Source } from './document';
import type { Services } from './services';
import { SourceIdentity } from './source-identity';
import type { Workspace } from './workspace';
import { loadProject, looksLikeProject, projectOf } from './projects';

const EARLIER_READING =
  'This work was made when Burin read the file differently, so the file is read that way again. Open the file alone for the better reading.';

export async function openSource(
  { workers }: Services,
  blob: Blob,
  name: string,
  job: Job,
  track?: number,
): Promise<Source> {
  const file = await workers.files.run('open', { blob, track }, job);
  if (file.frameCount === 0)
    throw new InputError(['The file has no samples.', ...file.warnings].join(' '));
  return { name, blob, file, identity: new SourceIdentity(blob, file, workers) };
}

/** The source as a project knew it: its sound track, and the way that Burin read it then. */
export async function sourceFor(
  project: Project,
  given: Source,
  services: Services,
  job: Job,
): Promise<Source> {
  const { workers } = services;
  const { tracks } = given.file;
  const { track = tracks?.open } = project.source;
  const isOtherTrack = tracks && track !== tracks.open;
  const source = isOtherTrack
    ? await openSource(services, given.blob, given.name, job, track)
    : given;
  const file = await readingFor(project, source.file, (one) =>
    workers.output.run('fingerprint', one),
  );
  if (file === source.file) return source;
  const warnings = [...file.warnings, EARLIER_READING];
  return {
    ...source,
    file: { ...file, warnings },
    identity: new SourceIdentity(source.blob, file, workers),
  };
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

function openRecording(
  workspace: Workspace,
  blob: Blob,
  name: string,
  track?: number,
): Promise<boolean> {
  return open(workspace, name, (job) => openSource(workspace, blob, name, job, track));
}

/** Opens another sound track of the open file. */
export function openTrack(workspace: Workspace, track: number): Promise<boolean> {
  const { blob, name } = workspace.document.source;
  return openRecording(workspace, blob, name, track);
}

/** Carries the open document's edits over to another copy of its recording. */
export async function replaceSource(workspace: Workspace, blob: Blob): Promise<void> {
  const old = workspace.document;
  await workspace.activity.run(`Open ${old.source.name}`, async (job) => {
    await unlessCancelled(old.settled(), job);
    const project = await projectOf(old);
    const opened = await openSource(workspace, blob, old.source.name, job, project.source.track);
    const document = new EditorDocument(
      await sourceFor(project, opened, workspace, job),
      workspace,
    );
    if (await loadProject(document, project)) await workspace.show(document, job);
  });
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
    const source = await sourceFor(parsed, open.source, workspace, job);
    const isReused = source === open.source && open.history.peek().entries.length === 0;
    const document = isReused ? open : new EditorDocument(source, workspace);
    if ((await loadProject(document, parsed)) && !isReused) await workspace.show(document, job);
  });
}
