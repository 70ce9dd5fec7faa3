// A whole job on an hour in the page: three steps on all of it and a cut, played and exported.
import { statSync } from 'node:fs';
import { scratchFolder } from '../../tests/support/command';
import type { EditorPage } from '../../tests/support/editor-page';
import { ms, type Row } from '../measure';
import { RATE, writeMusic } from '../page/sound';
import { groupMegabytes, withEditor } from '../page/stopwatch';

const FRAME_BYTES = 6;
const CUT_SECONDS = 10;

async function timed(work: () => Promise<unknown>): Promise<string> {
  const began = performance.now();
  await work();
  return ms(performance.now() - began);
}

/** Until the history has the step. Its sound is rendered afterwards. */
async function applyProcess(editor: EditorPage, title: string, settings: object): Promise<void> {
  const { length } = await editor.operations();
  await editor.click(title);
  for (const [label, text] of Object.entries(settings)) await editor.type(label, text);
  await editor.click('Apply');
  await editor.page.waitForFunction(
    (before) =>
      document.querySelector('burin-editor').editor.document.history.value.position > before,
    {},
    length,
  );
}

async function wholeJob(editor: EditorPage, path: string): Promise<Row> {
  editor.page.setDefaultTimeout(0);
  const leader = editor.page.browser().process().pid;
  let peak = 0;
  const sampler = setInterval(() => (peak = Math.max(peak, groupMegabytes(leader))), 500);
  try {
    await editor.open(path);
    await editor.click('Process');
    const times = [
      `normalise ${await timed(() => applyProcess(editor, 'Normalise', {}))}`,
      `filter ${await timed(() => applyProcess(editor, 'Filter', { 'High-pass': '60' }))}`,
      `de-noise ${await timed(() => applyProcess(editor, 'De-noise', {}))}`,
    ];
    await editor.click('Edit');
    await editor.type('From', '60');
    await editor.type('To', `${60 + CUT_SECONDS}`);
    await editor.press('Mod+X');
    await editor.state(({ document }) => document.settled());
    const played = () =>
      editor.page.waitForFunction(
        (sample) => document.querySelector('burin-editor').editor.player.position.value > sample,
        {},
        60 * RATE,
      );
    times.push(`first sound ${await timed(() => editor.press('Space').then(played))}`);
    await editor.click('Export');
    let size = 0;
    const exportFile = async () =>
      (size = statSync((await editor.downloaded(() => editor.click('Export the file'))).path).size);
    times.push(`export ${await timed(exportFile)}`);
    if (statSync(path).size - size !== CUT_SECONDS * RATE * FRAME_BYTES)
      throw new Error(`The export has ${size} bytes.`);
    return {
      work: 'Peak memory of the whole browser, for an hour of 24-bit stereo',
      burin: `${peak.toFixed(0)} MB`,
      result: times.join(', '),
    };
  } finally {
    clearInterval(sampler);
  }
}

export default async function* (): AsyncGenerator<Row> {
  if (process.platform !== 'linux') return;
  const scratch = scratchFolder();
  try {
    const path = writeMusic(scratch.path('hour.wav'), 3600);
    yield await withEditor((editor) => wholeJob(editor, path));
  } finally {
    scratch.remove();
  }
}
