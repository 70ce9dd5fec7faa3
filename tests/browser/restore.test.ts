import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { sum } from '../support/signals';
import { gainDb, hum, melody, under } from '../support/wear';

const RATE = 8000;
const music = melody(3, RATE);
let editor;

beforeAll(async () => (editor = await startEditor({ width: 1024, height: 640 })));
afterEach(() => expect(editor.errors).toEqual([]));
afterAll(() => editor.close());

async function examine(samples, name) {
  await editor.openSamples([samples], RATE, 32, name);
  await editor.click('Restore');
  await editor.click('Examine the recording');
  await editor.idle();
}

test('proposes steps that can be dropped and changed, and says so when there are none', async () => {
  const worn = sum(music, under(music, hum(music.length, RATE, 50), 12));
  worn[10_000] += 0.5;
  await examine(worn, 'worn.wav');
  expect(await editor.texts('li .toggle')).toEqual(['Clicks', 'Hum']);
  await editor.click('Clicks');
  await editor.click('De-hum');
  await editor.choose('The hum is', 'Steady');
  await editor.click('Apply 1 step');
  await editor.idle();
  expect(await editor.operations()).toMatchObject([{ name: 'dehum', settings: { hum: 'steady' } }]);
  const [output] = await editor.exported();
  expect(output[10_000] - music[10_000]).toBeCloseTo(0.5, 1);
  expect(
    gainDb(...[music, worn, output].map((samples) => samples.subarray(12_000))),
  ).toBeGreaterThan(15);

  await editor.state(({ document }) => document.revise('Undo', (history) => history.undo()));
  expect(await editor.texts('li.dropped .toggle')).toEqual(['Clicks']);

  await editor.click('View');
  await examine(music, 'clean.wav');
  expect(await editor.texts('[role=status]')).toContain('Nothing was found that needs restoring.');
});
