import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { wavChannels } from '../support/plain-wav';
import { freeField, RATE, room, voices } from '../support/scenes';
import { energy, snrDb } from '../support/signals';

const [loud, quiet] = voices(2, 5).map((voice, index) =>
  voice.map((sample) => sample * (2 - index)),
);
const directions = [
  { azimuth: 90, elevation: 10 },
  { azimuth: -30, elevation: -20 },
];
const scene = freeField([loud, quiet], directions, 1, 'fuma');
const withoutLoud = freeField([quiet], [directions[1]], 1, 'fuma');
let editor;

const start = async () => (await editor.control('Separate', 'button:not([role=tab])')).click();
const places = () => editor.texts('.strip .place');
const download = async (button) =>
  wavChannels(readFileSync((await editor.downloaded(() => editor.click(button))).path));

async function separate() {
  await start();
  await editor.idle();
}

beforeAll(async () => {
  editor = await startEditor({ engine: 'cpu', width: 1024, height: 700 });
  await (await editor.control('Separate', '[role=tab]')).click();
});
afterAll(() => editor.close());

test('sources are found in the chosen convention, and the panel is accessible', async () => {
  await editor.openSamples(scene, RATE);
  await editor.choose('Convention', 'FuMa');
  await separate();
  expect(await places()).toEqual(['90°, 10° · 100%', '−30°, −20° · 100%']);
  await editor.page.evaluate(axe.source);
  const { violations } = await editor.page.evaluate(() =>
    window.axe.run(window.deepQuery('burin-separate-panel')),
  );
  expect(violations.map(({ id }) => id)).toEqual([]);
});

test('a soloed source is heard alone, from its own side', async () => {
  await editor.state(({ player }) => (player.audition = (recording) => (window.heard = recording)));
  await editor.click('Solo source 1');
  await editor.click('Listen');
  const [left, right] = await editor.page.evaluate(
    (length) =>
      Promise.all([0, 1].map(async (side) => [...(await window.heard.read(side, 0, length))])),
    RATE,
  );
  expect(snrDb(loud.subarray(0, RATE), left)).toBeGreaterThan(30);
  expect(energy(right)).toBeLessThan(energy(left) / 1000);
  await editor.click('Solo source 1');
});

test('a stem and the scene without a source are exported', async () => {
  expect(snrDb(quiet, (await download('Export source 2'))[0])).toBeGreaterThan(30);
  await editor.click('Mute source 1');
  const exported = await download('Export scene');
  withoutLoud.forEach((channel, index) =>
    expect(snrDb(channel, exported[index])).toBeGreaterThan(20),
  );
});

test('the mix becomes an edit that can be undone', async () => {
  await editor.click('Apply to scene');
  await editor.idle();
  expect(await editor.operations()).toMatchObject([
    { kind: 'scene', convention: 'fuma', gains: [0, 1] },
  ]);
  expect(snrDb(withoutLoud[0], (await editor.exported())[0])).toBeGreaterThan(25);
  const canApply = async () =>
    (await editor.control('Apply to scene')).evaluate((button) => !button.disabled);
  expect(await canApply()).toBe(false);

  await editor.focusPicture();
  await editor.press('Mod+Z');
  await editor.idle();
  expect(snrDb(scene[0], (await editor.exported())[0])).toBe(Infinity);
  expect(await canApply()).toBe(true);
});

test('a source opens in the editor, with a way back', async () => {
  const shown = () =>
    editor.state(({ document }) => [document.source.name, document.file.channelCount]);
  await editor.click('Open source 2 in the editor');
  await editor.control('Back to the scene');
  expect(await shown()).toEqual(['take-source-2.wav', 1]);
  await editor.click('Back to the scene');
  await editor.control('Convention', 'select');
  expect(await shown()).toEqual(['take.wav', 4]);
  expect(await places()).toHaveLength(2);
});

test('a run can be cancelled, and bad input is named', async () => {
  await editor.openSamples(room([loud, quiet], directions, 1), RATE);
  expect(await places()).toEqual([]);
  // Both clicks happen in one task of the page, so the run cannot finish between them.
  await editor.page.evaluate(async () => {
    const [panel] = window.deepQuery('burin-separate-panel');
    for (const text of ['Separate', 'Cancel']) {
      [...panel.shadowRoot.querySelectorAll('button')]
        .find((button) => button.textContent.trim() === text)
        .click();
      await panel.updateComplete;
    }
  });
  await editor.idle();
  expect(await places()).toEqual([]);

  await editor.openSamples([loud], RATE);
  await separate();
  expect((await editor.notices()).join()).toContain('This recording is mono');
  expect(editor.errors).toEqual([]);
});
