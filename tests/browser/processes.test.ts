import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { burin } from '../support/command';
import { startEditor } from '../support/editor-page';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { changedSamples } from '../support/regions';
import { noise } from '../support/signals';

const samples = noise(44100);
let editor;

beforeAll(async () => (editor = await startEditor({ width: 1024, height: 640 })));
afterEach(() => expect(editor.errors).toEqual([]));
afterAll(() => editor.close());

async function selectTime(from, to) {
  await editor.click('Edit');
  await editor.press('Mod+A');
  await editor.type('From', `${from}smp`);
  await editor.type('To', `${to}smp`);
}

const frameCount = () => editor.state(({ document }) => document.shape.frameCount);

test('a cut takes the playhead along, exports as the command does, and keeps later edits in place', async () => {
  await editor.openSamples([samples]);
  await selectTime(10_000, 20_000);
  await editor.state(({ player }) => player.seek(30_000));
  await editor.press('Mod+X');
  await editor.idle();
  expect(await editor.state(({ player }) => player.position.value)).toBe(20_000);
  const byCommand = editor.file('cut.wav', '');
  burin(
    'cut',
    `${editor.folder}/take.wav`,
    '--from',
    '10000smp',
    '--to',
    '20000smp',
    '-o',
    byCommand,
  );
  expect(await editor.exported()).toEqual(wavChannels(readFileSync(byCommand)));

  await selectTime(25_000, 26_000);
  await editor.press('Delete');
  await editor.click('History');
  await editor.click('Enable Cut');
  await editor.idle();
  const changed = changedSamples(samples, (await editor.exported())[0]);
  expect(changed.length).toBeGreaterThan(900);
  expect(changed.filter((n) => n < 35_000 || n >= 36_000)).toEqual([]);
  expect(await editor.state(({ selecting }) => selecting.bounds.value.startSample)).toBe(35_000);
});

test('Original and Removed line up with the edited sound after a cut', async () => {
  await editor.click('Enable Cut');
  const read = (start) =>
    editor.state(
      async ({ document }, start) => [...(await document.shown.recording.read(0, start, 4))],
      start,
    );
  await editor.click('Original');
  await editor.idle();
  expect(await read(25_500)).toEqual([...samples.subarray(35_500, 35_504)]);
  await editor.click('Removed');
  await editor.idle();
  expect((await read(25_500))[0]).toBeCloseTo(samples[35_500], 6);
  expect([await read(9998), await read(30_000)].flat()).toEqual(new Array(8).fill(0));
});

test('a process is set up in its panel, changed in History, saved as a preset, and back after a reload', async () => {
  await editor.openSamples([samples]);
  await editor.state(({ player }) => player.seek(5000));
  await editor.click('Process');
  await editor.click('Insert');
  await editor.type('Length', '250 ms');
  await editor.click('Room tone');
  await editor.click('Save these settings as a preset');
  await editor.type('Save as', '<b>Breath</b>');
  await editor.click('Apply');
  await editor.idle();
  expect(await frameCount()).toBe(44100 + 11025);

  await editor.click('History');
  await editor.click('Change Insert 0.25 s of room tone');
  expect(await editor.texts('option')).toContain('<b>Breath</b>');
  await editor.type('Length', '0.5');
  await editor.click('Apply');
  await editor.idle();
  const [exported] = await editor.exported();
  expect(exported.subarray(5000 + 22050)).toEqual(samples.subarray(5000));

  await editor.page.reload();
  await editor.click('Resume');
  await editor.idle();
  expect(await editor.exported()).toEqual([exported]);
});

test('Batch runs the settings on other files, and reports on each', async () => {
  await selectTime(100, 300);
  await editor.click('Process');
  await editor.click('Trim');
  const files = [
    editor.file('bad.wav', 'not sound'),
    editor.file('other.wav', wavBytes([samples])),
  ];
  const { path, name } = await editor.downloaded(async () => {
    const [chooser] = await Promise.all([editor.page.waitForFileChooser(), editor.click('Batch…')]);
    await chooser.accept(files);
  });
  await editor.idle();
  expect([name, wavChannels(readFileSync(path))]).toEqual([
    'other-edited.wav',
    [samples.slice(100, 300)],
  ]);
  expect(await editor.texts('p.failed, p.done')).toEqual([
    expect.stringMatching(/^bad.wav: /),
    'other.wav: Trim.',
  ]);
});
