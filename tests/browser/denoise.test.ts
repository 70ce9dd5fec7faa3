import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { burin } from '../support/command';
import { startEditor } from '../support/editor-page';
import { wavChannels } from '../support/plain-wav';
import { speech } from '../support/rooms';
import { noise, snrDb, sum } from '../support/signals';

const RATE = 16000;
const clean = speech(2, RATE).fill(0, 0, RATE / 2);
const noisy = sum(clean, noise(clean.length, 0.02));
let editor;

beforeAll(async () => (editor = await startEditor({ width: 1024, height: 800 })));
afterEach(() => expect(editor.errors).toEqual([]));
afterAll(() => editor.close());

async function openPanel() {
  await editor.click('Process');
  await editor.state(() =>
    deepQuery('button')
      .find((one) => one.innerText.startsWith('De-noise'))
      .click(),
  );
}

test('a print from the selection and a dragged curve give what the command gives', async () => {
  await editor.openSamples([noisy], RATE);
  await editor.click('Edit');
  await editor.press('Mod+A');
  await editor.type('To', '0.5');
  await openPanel();
  await editor.click('From selection');
  const { x, y, width, height } = await editor.boxOf('burin-reduction-curve');
  await editor.dragThrough(
    [0.3, 0.6].map((down) => ({ x: x + 0.7 * width, y: y + down * height })),
  );
  await editor.click('Apply');
  await editor.idle();

  const [{ settings, span }] = await editor.operations();
  expect(span).toBeUndefined();
  expect(settings.curve.map(({ db }) => Math.sign(db))).toEqual([0, 1, 0]);
  const curve = settings.curve.map(({ hz, db }) => `${hz}:${db}`).join();
  const byCommand = editor.file('denoised.wav', '');
  burin(
    'denoise',
    `${editor.folder}/take.wav`,
    '--noise-to',
    '0.5',
    '--curve',
    curve,
    '-o',
    byCommand,
  );
  expect(await editor.exported()).toEqual(wavChannels(readFileSync(byCommand)));
});

test('Voice mode runs its model in the page', async () => {
  await editor.press('Mod+Z');
  await openPanel();
  await editor.click('Voice');
  await editor.click('Apply');
  await editor.idle();
  expect((await editor.operations())[0].findings.model).toContain('GTCRN');
  expect(snrDb(clean, (await editor.exported())[0])).toBeGreaterThan(snrDb(clean, noisy) + 2);
});
