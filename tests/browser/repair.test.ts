import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { addClick, damaged, music } from '../support/discs';
import { startEditor } from '../support/editor-page';
import { changedSamples } from '../support/regions';
import { noise, snrDb } from '../support/signals';

const RATE = 44100;
const clean = music(3);
const scratched = damaged(clean, RATE, { clicks: [0.4, 2.4], pulses: [1.2] });
const between = (samples, from, to) => samples.subarray(from * RATE, to * RATE);
let editor;

const toRepair = async () =>
  (await editor.texts('p[role=status]')).find((text) => /To repair/.test(text));

async function find() {
  await editor.click('Find clicks');
  await editor.idle();
}

beforeAll(async () => {
  editor = await startEditor({ engine: 'cpu' });
  await editor.click('Repair');
});
afterAll(async () => {
  expect(editor.errors).toEqual([]);
  await editor.close();
});

test('the demo’s six clicks and its pulse are found, and the panel is accessible', async () => {
  await find();
  expect(await toRepair()).toBe('To repair: 6 clicks and 1 long pulse.');
  await editor.page.evaluate(axe.source);
  const { violations } = await editor.page.evaluate(() =>
    window.axe.run(window.deepQuery('burin-repair-panel, burin-detection-track')),
  );
  expect(violations.map(({ id }) => id)).toEqual([]);
});

test('an event is reached by key, and what a repair would remove can be heard', async () => {
  await editor.openSamples([scratched]);
  await find();
  await editor.state(({ player }) => (player.audition = (recording) => (window.heard = recording)));
  await editor.focusPicture();
  await editor.press('n', '3');
  await editor.page.waitForFunction(() => window.heard);
  const { startSample, samplesPerPixel, width } = await editor.state(
    ({ document }) => document.viewport.time.value,
  );
  expect(samplesPerPixel * width).toBeLessThan(0.2 * RATE);
  expect((startSample + (samplesPerPixel * width) / 2) / RATE).toBeCloseTo(0.4, 2);
  const removed = await editor.page.evaluate(
    async (length) => [...(await heard.read(0, 0, length))],
    RATE,
  );
  expect(snrDb(addClick(new Float32Array(RATE), RATE, 0.4 * RATE), removed)).toBeGreaterThan(20);
  expect(await editor.operations()).toEqual([]);
});

test('a rejected event stays as it was, and the rest are one step to undo', async () => {
  await editor.press('x');
  await editor.click('Repair all');
  await editor.idle();
  expect(await editor.operations()).toHaveLength(1);
  const [result] = await editor.exported();
  expect(changedSamples(between(scratched, 0, 1), between(result, 0, 1))).toEqual([]);
  expect(snrDb(between(clean, 1, 3), between(result, 1, 3))).toBeGreaterThan(25);

  const { path } = await editor.downloaded(() => editor.click('CSV'));
  const rows = readFileSync(path, 'utf8').trim().split('\n').slice(1);
  expect(rows.map((row) => row.replace(/,.*,/, ' '))).toEqual([
    'click true',
    'pulse false',
    'click false',
  ]);

  await editor.press('Mod+Z');
  await editor.idle();
  expect(changedSamples(scratched, (await editor.exported())[0])).toEqual([]);
  expect(await toRepair()).toBe('To repair: 1 click and 1 long pulse.');
});

test('only the events in the selection are repaired, and another edit calls for a new search', async () => {
  await editor.focusPicture();
  await editor.press('0', 't');
  await editor.idle();
  await editor.drag([
    [2 * RATE, 1000],
    [2.8 * RATE, 1000],
  ]);
  await editor.click('Repair in selection');
  await editor.idle();
  const [{ events }] = await editor.operations();
  expect(events.map(({ startSample }) => startSample / RATE)).toEqual([expect.closeTo(2.4, 2)]);

  await editor.focusPicture();
  await editor.press('Delete');
  await editor.idle();
  expect(await editor.texts('p[role=alert]')).toEqual([
    expect.stringMatching(/Find the clicks again/),
  ]);
});

test('a locked channel is not repaired', async () => {
  await editor.openSamples([scratched, scratched]);
  await editor.click('Edit channel R');
  await find();
  await editor.click('Repair all');
  await editor.idle();
  const [left, right] = await editor.exported();
  expect(snrDb(clean, left)).toBeGreaterThan(25);
  expect(changedSamples(scratched, right)).toEqual([]);
});

test('3,000 events make few rows, and dragging the threshold up leaves out the faint half', async () => {
  const rate = 8000;
  const hiss = noise(800, 0.001);
  const samples = new Float32Array(3000 * 400).map((_, n) => hiss[n % 800]);
  for (let n = 0; n < 3000; n++) samples[400 * n + 200] += n % 2 ? 0.5 : 0.04;
  await editor.openSamples([samples], rate);
  await find();
  expect(await toRepair()).toMatch(/^To repair: 3,000 clicks\.$/);
  expect((await editor.texts('burin-event-row')).length).toBeLessThan(150);

  const { x, y, width, height } = await editor.boxOf('burin-detection-track');
  await editor.dragThrough(
    [0.5, 0.05].map((share) => ({ x: x + width / 2, y: y + share * height })),
  );
  expect(await toRepair()).toBe('To repair: 1,500 clicks.');
});

const kinds = () => editor.texts('.kind');

async function toggled(name) {
  await editor.click(name);
  await editor.idle();
}

test('a review outlasts a cut and a reload, and one repair can be switched off later', async () => {
  const samples = damaged(clean, RATE, { clicks: [0.9, 1.1, 1.7, 2.7] });
  await editor.openSamples([samples], RATE, 32, 'reviewed.wav');
  await find();
  await editor.focusPicture();
  await editor.press('n', 'n', 'x', '0', 't');
  await editor.slide('Sensitivity', 40);
  await editor.page.waitForFunction(
    () =>
      document.querySelector('burin-editor').editor.document.panels.value.repair?.threshold > 17,
  );
  await editor.idle();
  await editor.drag([
    [0.2 * RATE, 1000],
    [0.5 * RATE, 1000],
  ]);
  await editor.press('Mod+X');
  await editor.idle();
  const [cut] = await editor.exported();
  await toggled('Repair all');

  await editor.state(({ document }) => document.settled());
  await editor.page.reload();
  await editor.page.waitForFunction(() => document.querySelector('burin-editor')?.editor);
  await (await editor.control('Resume', '.notice button')).click();
  await editor.idle();
  await editor.state(({ panel, showsPanel }) => {
    panel.value = 'repair';
    showsPanel.value = true;
  });
  await expect
    .poll(kinds, { timeout: 60_000 })
    .toEqual(['repaired click', 'rejected click', 'repaired click', 'repaired click']);
  expect(await editor.texts('.field:has([aria-label=Sensitivity]) output')).toEqual(['40']);

  await editor.focusPicture();
  await editor.press('0', 'n', 'x');
  await editor.idle();
  expect((await kinds())[0]).toBe('unrepaired click');
  const [result] = await editor.exported();
  expect(changedSamples(between(cut, 0, 1), between(result, 0, 1))).toEqual([]);
  expect(changedSamples(cut, result).length).toBeGreaterThan(0);
  await editor.press('Mod+Z');
  await editor.idle();
  expect((await kinds())[0]).toBe('repaired click');
});

test('a recurring scratch is one group, a long gap is listed, and a template is kept', async () => {
  const turns = [0.15, 0.917, 1.684, 2.451];
  const sideA = damaged(clean, RATE, { clicks: turns }).fill(0, 1.3 * RATE, 1.4 * RATE);
  await editor.openSamples([sideA], RATE, 32, 'side A.wav');
  await find();
  expect(await editor.texts('.unrepairable p')).toEqual(['Cannot repair 1 long gap (use Heal).']);
  await toggled('Scratch 1, at 78.2 rpm');
  expect(await kinds()).toEqual(turns.map(() => 'rejected scratch 1'));

  await editor.focusPicture();
  await editor.press('n', 'Shift+F');
  await expect.poll(() => editor.texts('.toggle .muted'), { timeout: 60_000 }).toContain('4 found');

  await editor.openSamples([addClick(clean.slice(), RATE, RATE, 0.003)], RATE, 32, 'side B.wav');
  await find();
  expect(await toRepair()).toBe('To repair: nothing.');
  await (await editor.page.$('>>> burin-template-list >>> summary')).click();
  await toggled('Search with side A 0:00.149');
  expect(await toRepair()).toBe('To repair: 1 click.');
});
