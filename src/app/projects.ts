import { unlessCancelled } from '../core/job';
import { stemOf } from '../core/words';
import {
  checkProjectSource,
  serialiseProject,
  type Project,
  type ProjectSource,
} from '../edit/project';
import type { Activity } from './activity';
import type { EditorDocument } from './document';
import { download } from './download';

export function projectName(sourceName: string): string {
  return `${stemOf(sourceName)}.burin.json`;
}

/** Whether a file starts as JSON does, in any of the encodings that editors save. */
export async function looksLikeProject(file: File): Promise<boolean> {
  // A folder or an unreadable file is left for the audio reader to name.
  const head = await file
    .slice(0, 64)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  const text = new TextDecoder('latin1').decode(head).replaceAll('\0', '');
  return /^(ï»¿|ÿþ|þÿ)?\s*\{/.test(text);
}

/** It has the digest if that has been taken. */
async function sourceOf(document: EditorDocument): Promise<ProjectSource> {
  const { name, file, identity } = document.source;
  const fingerprint = await identity.fingerprint();
  return { name, shape: file, fingerprint, digest: identity.knownDigest, track: file.tracks?.open };
}

export async function projectOf(document: EditorDocument): Promise<Project> {
  return {
    source: await sourceOf(document),
    ...document.history.value.saved,
    panels: document.panels.value,
  };
}

/** Throws if the project is for another recording. Says whether it took effect. */
export async function loadProject(document: EditorDocument, project: Project): Promise<boolean> {
  if (project.source.digest) await document.source.identity.digest();
  checkProjectSource(project, await sourceOf(document));
  document.panels.value = project.panels ?? {};
  return document.revise('Replay the project', (history) => history.load(project));
}

export async function saveProject({
  document,
  activity,
}: {
  document: EditorDocument;
  activity: Activity;
}): Promise<void> {
  await activity.run('Save the project', async (job) => {
    await document.settled();
    // Edits matter more than a digest, if the recording can no longer be read.
    await unlessCancelled(
      document.source.identity.digest().catch(() => undefined),
      job,
    );
    const text = serialiseProject(await projectOf(document));
    download(new Blob([text], { type: 'application/json' }), projectName(document.source.name));
    document.savedHistory = document.history.value;
  });
}
