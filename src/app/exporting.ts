import { counted } from '../core/words';
import type { Region } from '../edit/region';
import type { Activity } from './activity';
import { download } from './download';
import type { Editor } from './editor';
import type { ExportFormat, WrittenFile } from './workers/write-file';

export type { ExportFormat };

/** Exports the edited sound, or with a region only what lies inside it. */
export async function exportSound(
  editor: Editor,
  format: ExportFormat,
  region?: Region,
): Promise<void> {
  const { document, activity, workers } = editor;
  const name = `${document.stem}-${region ? 'selection' : 'edited'}.${format.container}`;
  const written = await activity.run(`Export ${name}`, async (job) => {
    await document.settled();
    return workers.output.run('export', { sound: document.sound(), format, region }, job);
  });
  if (written) deliver(activity, [{ ...written, name }]);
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
