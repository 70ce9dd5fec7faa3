import { FILE_TYPES, containerNamed, type Container } from '../audio/file-types';
import { InputError } from '../core/errors';
import { stepOf, type Job } from '../core/job';
import { counted, stemOf } from '../core/words';
import type { Region } from '../edit/region';
import type { Stage } from '../flow/stage';
import type { Activity } from './activity';
import { storedSource } from './autosave/store';
import { download, pickFile } from './download';
import { replaceSource } from './opening';
import type { ExportFormat, WrittenFile } from './workers/write-file';
import type { Workspace } from './workspace';

export type { ExportFormat };

export interface ExportOrder {
  /** Of the file, with its ending. */
  readonly name: string;
  readonly format: ExportFormat;
  /** Silences all that lies outside it. */
  readonly region?: Region;
}

/** A typed name with an ending that suits the container, in place of one that does not. */
export function exportName(typed: string, container: Container): string {
  const named = containerNamed(typed);
  if (named === container) return typed;
  return `${named ? stemOf(typed) : typed}.${FILE_TYPES[container].extensions[0]}`;
}

async function offerOtherCopies(workspace: Workspace): Promise<void> {
  const { document, activity, autosave } = workspace;
  const stored = await storedSource(autosave.value.workId).catch(() => undefined);
  const choose = async (): Promise<void> => {
    const file = await pickFile();
    if (file) await replaceSource(workspace, file);
  };
  activity.notify(
    'error',
    `${document.source.name} was changed, moved or disconnected after you opened it, so nothing was exported. Your edits are kept, and need the recording as it was.`,
    ...(stored
      ? [{ label: 'Use the autosaved copy', run: () => replaceSource(workspace, stored) }]
      : []),
    { label: 'Choose a copy…', run: choose },
  );
}

/** What `write` made of the open document, unless its file has changed on disk. */
export async function fromIntactSource<Written>(
  workspace: Workspace,
  job: Job,
  write: () => Promise<Written>,
): Promise<Written | undefined> {
  const { document } = workspace;
  await document.settled();
  const writing = write();
  // A failure to read may be the first sign of the change.
  await writing.catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!(await document.source.identity.hasChanged(job))) return writing;
  await offerOtherCopies(workspace);
  return undefined;
}

/** All the files are written before any is downloaded, so a cancelled export leaves none. */
export async function exportSound(
  workspace: Workspace,
  stage: Stage,
  orders: readonly ExportOrder[],
): Promise<void> {
  const { document, activity, workers } = workspace;
  const sound = document.sounds.portable(stage);
  async function writeAll(job: Job): Promise<(WrittenFile & { name: string })[]> {
    const files = [];
    for (const [index, { name, ...order }] of orders.entries()) {
      const share = stepOf(job, index / orders.length, (index + 1) / orders.length);
      files.push({ ...(await workers.output.run('export', { ...order, sound }, share)), name });
    }
    return files;
  }
  const what = orders.length === 1 ? orders[0].name : counted(orders.length, 'file');
  const files = await activity.run(`Export ${what}`, (job) =>
    fromIntactSource(workspace, job, () => writeAll(job)),
  );
  if (files) deliver(activity, files);
}

/** Downloads written files, and tells in one notice what they could not keep. */
export function deliver(
  activity: Activity,
  files: readonly (WrittenFile & { name: string })[],
): void {
  for (const { blob, name } of files) download(blob, name);
  const clipped = files.reduce((total, { clippedSamples }) => total + clippedSamples, 0);
  const clipping = `${counted(clipped, 'sample')} went past full scale and clipped. Lower the gain, or export as 32-bit float.`;
  const warnings = new Set(files.flatMap((file) => file.warnings));
  const caveats = clipped > 0 ? [clipping, ...warnings] : [...warnings];
  const what = files.length === 1 ? files[0].name : counted(files.length, 'file');
  activity.notify(
    caveats.length > 0 ? 'warning' : 'info',
    [`Exported ${what}.`, ...caveats].join(' '),
  );
}
