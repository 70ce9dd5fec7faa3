import { statSync } from 'node:fs';
import type { Page } from 'puppeteer';
import type { EditorPage } from '../../tests/support/editor-page';
import { median, ms, times, type Row } from '../measure';
import { RATE } from './sound';
import { groupMegabytes, installStopwatch, withEditor } from './stopwatch';

const RUNS = 3;

/** Puts a file in `window.file`, so that the clock can start with the file in hand. */
async function handOver(page: Page, path: string): Promise<void> {
  const input = await page.evaluateHandle(() =>
    Object.assign(document.createElement('input'), { type: 'file' }),
  );
  await input.uploadFile(path);
  await input.evaluate(({ files }) => (window.file = files[0]));
}

/** Milliseconds until a picture fills the view, and until it is exact. */
export async function timeOpening({ page }: EditorPage, path: string): Promise<[number, number]> {
  await page.evaluate(installStopwatch);
  await handOver(page, path);
  return page.evaluate(async () => {
    const element = document.querySelector('burin-editor');
    const isOpen = () => element.editor.document.source.blob === window.file;
    const began = performance.now();
    void element.open(window.file);
    const first = await picture(['draft', 'exact'], isOpen);
    return [first - began, (await picture(['exact'])) - began];
  });
}

/** The plugin as it comes, with its 512-point FFT, but at the file's rate and with both channels. */
async function timeWavesurfer({ page }: EditorPage, path: string): Promise<number> {
  await page.goto(`${page.url()}third-party-notices.txt`);
  await page.addScriptTag({ path: 'node_modules/wavesurfer.js/dist/wavesurfer.min.js' });
  await page.addScriptTag({ path: 'node_modules/wavesurfer.js/dist/plugins/spectrogram.min.js' });
  await handOver(page, path);
  return page.evaluate(async (sampleRate) => {
    const container = document.createElement('div');
    document.body.replaceChildren(container);
    container.style.width = '955px';
    const plugin = WaveSurfer.Spectrogram.create({ height: 250, splitChannels: true });
    const drawn = new Promise((resolve) => plugin.on('ready', resolve));
    const began = performance.now();
    void WaveSurfer.create({ container, sampleRate, plugins: [plugin] }).loadBlob(window.file);
    await drawn;
    return performance.now() - began;
  }, RATE);
}

async function repeated<Result>(work: (editor: EditorPage) => Promise<Result>): Promise<Result[]> {
  const results = [];
  for (let run = 0; run < RUNS; run++) results.push(await withEditor(work));
  return results;
}

export async function openingRow(path: string): Promise<Row> {
  const ours = await repeated((editor) => timeOpening(editor, path));
  const [first, exact] = [0, 1].map((which) => median(ours.map((run) => run[which])));
  const peer = median(await repeated((editor) => timeWavesurfer(editor, path)));
  return {
    work: 'Opening 5 stereo minutes until a picture fills the view',
    burin: `${ms(first)} (exact after ${ms(exact)})`,
    peer: `wavesurfer.js ${ms(peer)}`,
    result: `${times(peer / first)} sooner`,
  };
}

/** Opens, refines, zooms to the last samples, erases some, plays, and exports. */
async function wholeJob(
  editor: EditorPage,
  path: string,
): Promise<{ peak: number; exportMs: number }> {
  let peak = 0;
  const leader = editor.page.browser().process().pid;
  const sampler = setInterval(() => (peak = Math.max(peak, groupMegabytes(leader))), 250);
  try {
    await editor.open(path);
    await editor.press('End', ...Array(24).fill('+'), 't');
    await editor.idle();
    const end = await editor.state(({ document }) => document.file.frameCount);
    await editor.drag([
      [end - 20.5, 1000],
      [end - 0.5, 1000],
    ]);
    await editor.press('Delete', 'Space');
    await editor.idle();
    await editor.click('Export');
    const began = performance.now();
    const exported = await editor.downloaded(() => editor.click('Export the file'));
    const isWhole = statSync(exported.path).size >= statSync(path).size;
    if (!isWhole || (await editor.operations()).length !== 1) throw new Error('The job failed.');
    return { peak, exportMs: performance.now() - began };
  } finally {
    clearInterval(sampler);
  }
}

export async function* longFileRows(short: string, long: string): AsyncGenerator<Row> {
  const openings = [];
  for (const path of [long, short]) {
    const runs = await repeated((editor) => timeOpening(editor, path));
    openings.push([0, 1].map((which) => median(runs.map((run) => run[which]))));
  }
  const [[first, exact], [shortFirst, shortExact]] = openings;
  yield {
    work: 'First picture of 60 stereo minutes',
    burin: `${ms(first)} (exact after ${ms(exact)})`,
    peer: `6 minutes: ${ms(shortFirst)} (${ms(shortExact)})`,
    result: times(first / shortFirst),
  };
  if (process.platform !== 'linux') return;
  const longJob = await withEditor((editor) => wholeJob(editor, long));
  const shortJob = await withEditor((editor) => wholeJob(editor, short));
  yield {
    work: 'Peak memory of the whole browser: open 60 minutes, edit the end, play, export',
    burin: `${longJob.peak.toFixed(0)} MB (export ${ms(longJob.exportMs)})`,
    peer: `6 minutes: ${shortJob.peak.toFixed(0)} MB`,
    result: times(longJob.peak / shortJob.peak),
  };
}
