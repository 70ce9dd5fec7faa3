// Every selection tool and every operation, by mouse and keys, judged by the exported samples.
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { wavChannels } from '../support/plain-wav';
import { changedSamples } from '../support/regions';
import { noise, snrDb, sum, tone } from '../support/signals';

const LENGTH = 44100;
const PITCHES = [1000, 3000, 6000];
const CLICK = 40000;
const tones = sum(noise(LENGTH, 1e-4), ...PITCHES.map((hz) => tone(hz, LENGTH)));
const source = tones.with(CLICK, 0.9);

let editor;
beforeAll(async () => {
  editor = await startEditor({ engine: 'cpu' });
  await editor.choose('Frame', '1024 samples');
  await editor.slide('λ', 0);
  await editor.openSamples([source]);
  await editor.click('Edit');
  await editor.focusPicture();
});
afterAll(() => editor.close());

afterEach(async () => {
  await editor.focusPicture();
  await editor.press('Escape', 'Mod+Z');
  await editor.idle();
  // Each test is one operation, and so one undo step.
  expect(await editor.operations()).toEqual([]);
  expect(editor.errors).toEqual([]);
});

async function exported() {
  await editor.idle();
  return (await editor.exported())[0];
}

/** How much of each tone there is around a sample, in phase with the source. 1 is all of it. */
function shares(samples, centre) {
  return PITCHES.map((hz) => {
    let dot = 0;
    for (let n = centre - 441; n < centre + 441; n++)
      dot += samples[n] * Math.sin((2 * Math.PI * hz * n) / 44100);
    return Math.round((100 * dot) / (0.2 * 441)) / 100 + 0;
  });
}

/** Within a pixel or two. */
function expectChangedSpan(samples, start, end) {
  const changed = changedSamples(source, samples);
  expect(changed[0]).toBeGreaterThan(start - 120);
  expect(changed.at(-1)).toBeLessThan(end + 120);
}

async function select(key, points, hold = undefined) {
  await editor.press(key);
  await editor.drag(points, { hold });
}

/** A marquee's corners, round the middle tone. */
// prettier-ignore
const around = (start, end) => [[start, 2200], [end, 4200]];

test('marquees add with Shift and subtract with Alt', async () => {
  await select('m', around(4000, 20000));
  await select('m', around(26000, 32000), 'Shift');
  await select('m', around(10000, 14000), 'Alt');
  await editor.press('Delete');
  const y = await exported();
  expect([7000, 12000, 17000, 23000, 29000].map((n) => shares(y, n)[1])).toEqual([0, 1, 0, 1, 0]);
  expect(shares(y, 7000)).toEqual([1, 0, 1]);
  expectChangedSpan(y, 4000, 32000);
});

test('a lasso takes what it encloses, and a gain lowers it', async () => {
  // prettier-ignore
  await select('l', [[5000, 2000], [30000, 2000], [30000, 9000], [18000, 9000], [18000, 4200], [5000, 4200]]);
  await editor.slide('Gain', -20);
  await editor.click('Apply');
  const y = await exported();
  expect([shares(y, 10000), shares(y, 25000)]).toEqual([
    [1, 0.1, 1],
    [1, 0.1, 0.1],
  ]);
  expectChangedSpan(y, 5000, 30000);
});

test('the wand takes one whole tone, and keeping it drops the others', async () => {
  await editor.press('w');
  await editor.slide('Tolerance', 30);
  await editor.drag([[20000, 3000]]);
  await editor.click('Keep only this');
  const y = await exported();
  expect([shares(y, 4000), shares(y, 35000)]).toEqual([
    [0, 1, 0],
    [0, 1, 0],
  ]);
});

test('Enter heals a time range', async () => {
  await select('t', [
    [CLICK - 250, 5000],
    [CLICK + 250, 5000],
  ]);
  await editor.press('Enter');
  const y = await exported();
  expect(snrDb(tones, y)).toBeGreaterThan(70);
  expectChangedSpan(y, CLICK - 250, CLICK + 250);
});

test('a frequency band, inverted, has its phase turned', async () => {
  await select('f', around(9000, 9000));
  await editor.press('i');
  await editor.click('Rotate');
  const y = await exported();
  expect([shares(y, 4000), shares(y, 35000)]).toEqual([
    [-1, 1, -1],
    [-1, 1, -1],
  ]);
});

test('typed bounds are exact, and extend to harmonics', async () => {
  await editor.type('From', '10000smp');
  await editor.type('To', '0:00.500');
  await editor.type('Low', 'A#5');
  await editor.type('High', '1.08 kHz');
  await editor.type('Time', '0 ms');
  await editor.slide('Highest', 3);
  await editor.click('Harmonics');
  await editor.focusPicture();
  await editor.press('Delete');
  const y = await exported();
  expect(shares(y, 16000)).toEqual([0, 0, 1]);
  const changed = changedSamples(source, y);
  expect([changed[0], changed.at(-1)]).toEqual([10000, 22049]);
});

test('a rule narrows a selection to its transients', async () => {
  await select('t', [
    [CLICK - 3000, 5000],
    [CLICK + 3000, 5000],
  ]);
  await editor.click('Transient');
  await editor.idle();
  await editor.focusPicture();
  await editor.press('Delete');
  const y = await exported();
  expect(Math.abs(y[CLICK] - tones[CLICK])).toBeLessThan(
    0.5 * Math.abs(source[CLICK] - tones[CLICK]),
  );
  expect(shares(y, CLICK - 1500)).toEqual([1, 1, 1]);
});

test('a copy is pasted at the playhead', async () => {
  await select('m', around(4000, 12000));
  await editor.press('Mod+C');
  await editor.drag([[22000, 10000]]);
  await editor.press('Mod+V');
  const y = await exported();
  const [{ offsetSamples }] = await editor.operations();
  const copied = tone(3000, LENGTH);
  const expected = tones.map((value, n) => value - copied[n] + copied[n - offsetSamples]);
  expect(snrDb(expected.subarray(24000, 28000), y.subarray(24000, 28000))).toBeGreaterThan(60);
  expectChangedSpan(y, 22000, 30000);
});

test.each([
  ['Attenuate', 0.03],
  ['Boost', 2],
  ['Invert phase', -1],
  ['Select', 0],
])('the brush set to %s', async (action, share) => {
  await editor.press('b');
  await editor.choose('Brush', action);
  await editor.drag([
    [10000, 3000],
    [30000, 3000],
  ]);
  await editor.press('Delete');
  const y = await exported();
  expect(shares(y, 20000)).toEqual([1, share, 1]);
  expectChangedSpan(y, 9000, 31000);
});

test('a selection is exported as a file of its own', async () => {
  await select('m', around(8820, 22050));
  const { startSample, endSample } = await editor.state(({ selecting }) => selecting.bounds.value);
  await editor.click('Export');
  await editor.choose('Sound', 'Only what is selected');
  const { path } = await editor.downloaded(() => editor.click('Export the file'));
  const [y] = wavChannels(readFileSync(path));
  expect(y).toHaveLength(endSample - startSample);
  const expected = tone(3000, LENGTH).subarray(startSample + 1000, endSample - 1000);
  expect(snrDb(expected, y.subarray(1000, -1000))).toBeGreaterThan(60);
});
