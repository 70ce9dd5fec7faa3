import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { burin } from '../support/command';
import { startEditor } from '../support/editor-page';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { changedSamples, peakErrorDb } from '../support/regions';
import { noise, tone } from '../support/signals';

let editor;
beforeAll(async () => (editor = await startEditor()));
afterAll(() => editor.close());
afterEach(() => expect(editor.errors).toEqual([]));

const openName = async () => (await editor.texts('bdi'))[0];
const stroke = (from) =>
  editor.drag([
    [from, 2000],
    [from + 5000, 3000],
  ]);

test('with no adapter the page opens on the demo, with a hint, on the CPU engine', async () => {
  expect(await openName()).toBe('Scratched record.wav');
  expect(await editor.texts('.hint')).toEqual([expect.stringContaining('whistle')]);
  expect(await editor.texts('select[aria-label=Engine] :checked')).toEqual(['CPU']);
  await editor.choose('Demos', 'Test signal');
  await editor.idle();
  expect(await openName()).toBe('Test signal.wav');
});

test.each([
  ['empty.wav', Buffer.alloc(0), /empty/],
  ['cut.wav', wavBytes([noise(100)]).subarray(0, 30), /incomplete/],
  ['header.wav', wavBytes([new Float32Array(0)]), /no samples/],
  ['letter.wav', Buffer.from('Dear Sir or Madam, this is no sound at all.'), /not .*audio/],
  ['broken.json', Buffer.from('{"format": "burin-project", '), /damaged/],
  ['newer.json', Buffer.from('{"format": "burin-project", "version": 3}'), /newer/],
])('%s is refused with the cause, and the document stays', async (name, bytes, cause) => {
  await editor.open(editor.file(name, bytes));
  expect((await editor.notices()).at(-1).replace(`Open ${name}: `, '')).toMatch(cause);
  expect(await openName()).toBe('Test signal.wav');
});

test('a dropped file opens, and its name stays text', async () => {
  const name = '<img src=x onerror=alert(1)>.wav';
  await editor.page.evaluate(
    (bytes, name) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.querySelector('burin-editor').dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    [...wavBytes([noise(500)])],
    name,
  );
  await editor.idle();
  expect(await openName()).toBe(name);
});

test('a boost past full scale clips, never wraps, and the export says how often', async () => {
  const samples = tone(2500, 30000, 44100, 0.9);
  await editor.openSamples([samples], 44100, 16);
  await editor.choose('Brush', 'Boost');
  await editor.drag([
    [5000, 2500],
    [25000, 2500],
  ]);
  await editor.click('Export');
  await editor.control('Lower the level');
  const { path } = await editor.downloaded(() => editor.click('Export the file'));
  const [out] = wavChannels(readFileSync(path));
  const atTheRails = out.filter((value) => Math.abs(value) >= 32767 / 32768).length;
  const [, count] = /([\d,]+) samples went past full scale/.exec((await editor.notices()).join());
  expect(atTheRails).toBeGreaterThan(5000);
  expect(Math.abs(Number(count.replace(',', '')) - atTheRails)).toBeLessThan(10);
  expect(out.every((value, n) => Math.abs(samples[n]) < 0.1 || value * samples[n] > 0)).toBe(true);
  await editor.choose('Brush', 'Attenuate');
});

test('the history is edited, saved, opened again and replayed by the command to one sound', async () => {
  const samples = noise(40000);
  const source = editor.file('source.wav', wavBytes([samples]));
  await editor.open(source);
  for (const from of [2000, 14000, 28000]) await stroke(from);
  const touched = async () => {
    const changed = changedSamples(samples, (await editor.exported())[0]);
    return [4000, 16000, 30000].filter((sample) => changed.includes(sample));
  };
  await editor.click('History');
  await editor.click('Original recording');
  expect(await touched()).toEqual([]);
  await editor.press('Mod+Z');
  await editor.click('Delete Gain −30 dB');
  await editor.idle();
  expect(await touched()).toEqual([16000, 30000]);
  await editor.click('Change Gain −30 dB');
  await editor.type('Gain, dB', '3,5 dB');
  await editor.idle();
  await editor.click('Enable Gain −30 dB');
  expect(await touched()).toEqual([16000]);
  expect((await editor.operations()).map(({ gainDb }) => gainDb)).toEqual([3.5]);

  const [exported] = await editor.exported();
  const project = await editor.downloaded(() => editor.press('Mod+S'));
  expect(project.name).toBe('source.burin.json');
  const replayed = `${source}.out.wav`;
  expect(burin('apply', source, project.path, '-o', replayed).status).toBe(0);
  expect(peakErrorDb(exported, wavChannels(readFileSync(replayed))[0])).toBeLessThan(-90);

  await editor.openSamples([noise(40000, 0.1, 2)]);
  expect(await editor.notices()).toEqual([expect.stringContaining('2 edits to source.wav')]);
  await editor.open(project.path);
  expect((await editor.notices()).at(-1)).toContain('another recording');
  expect(await editor.operations()).toEqual([]);
  await editor.open(source, project.path);
  expect(changedSamples(exported, (await editor.exported())[0])).toEqual([]);
});

test('the picture is saved as a PNG that is larger than it by its axes', async () => {
  await editor.click('View');
  const png = readFileSync((await editor.downloaded(() => editor.click('Save PNG'))).path);
  const { width, height } = await editor.boxOf('burin-spectrogram');
  expect(png.readUInt32BE(16)).toBeGreaterThan(width + 80);
  expect(png.readUInt32BE(20)).toBeGreaterThan(height + 20);
  expect(png.length).toBeGreaterThan(100_000);
});

test('a project that is opened over newer edits leaves them in the browser', async () => {
  await editor.openSamples([noise(40000, 0.1, 3)], 44100, 32, 'older.wav');
  await stroke(2000);
  const project = await editor.downloaded(() => editor.press('Mod+S'));
  await stroke(14000);
  await editor.open(project.path);
  expect(await editor.operations()).toHaveLength(1);
  await editor.click('Resume');
  await editor.idle();
  expect(await editor.operations()).toHaveLength(2);
});

test('opening can be cancelled while it waits for an edit', async () => {
  await editor.openSamples([noise(40000)], 44100, 32, 'first.wav');
  await editor.state(({ document }) => {
    void document.revise(
      'A slow edit',
      (history) => new Promise((resolve) => (window.finish = () => resolve(history))),
    );
  });
  const picker = await editor.page.$('>>> burin-top-bar >>> input[type=file]');
  await picker.uploadFile(editor.file('second.wav', wavBytes([noise(1000)])));
  const taskCount = (count) =>
    editor.page.waitForFunction(
      (count) => deepQuery('burin-editor')[0].editor.activity.tasks.value.length === count,
      {},
      count,
    );
  await taskCount(2);
  await editor.state(({ activity }) => activity.tasks.value.at(-1).cancel());
  await taskCount(1);
  await editor.page.evaluate(() => window.finish());
  await editor.idle();
  expect(await editor.state(({ document }) => document.source.name)).toBe('first.wav');
});

test('a stroke on a locked channel does not edit a hidden one', async () => {
  await editor.openSamples([noise(40000), noise(40000, 0.1, 2)]);
  await editor.click('View');
  await editor.choose('Channels', 'Only R');
  await editor.click('Edit channel R');
  await stroke(2000);
  expect(await editor.operations()).toEqual([]);
  expect((await editor.notices()).at(-1)).toContain('locked');
});
