import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { noise, sum, tone } from '../support/signals';

const LENGTH = 44100;
const sound = sum(tone(441, LENGTH, 44100, 0.1), noise(LENGTH, 1e-4));
let editor;

beforeAll(async () => {
  editor = await startEditor({ width: 1200, height: 640, asNew: true });
  await editor.openSamples([sound], 44100, 32, 'tone.wav');
});
afterEach(() => expect(editor.errors).toEqual([]));
afterAll(() => editor.close());

const bounds = () => editor.state(({ selecting }) => selecting.bounds.value);

/** Within two pixels or so. */
async function expectBounds(startSample, endSample, lowHz, highHz) {
  const near = (value, error) => expect.toSatisfy((actual) => Math.abs(actual - value) <= error);
  expect(await bounds()).toEqual({
    startSample: near(startSample, 150),
    endSample: near(endSample, 150),
    lowHz: near(lowHz, 80),
    highHz: near(highHz, 150),
  });
}

test('a selection is resized by an edge or a corner, moved by its middle, and nudged by key', async () => {
  await editor.drag([
    [10_000, 4000],
    [20_000, 1000],
  ]);
  await editor.drag([
    [20_000, 2000],
    [25_000, 3000],
  ]);
  await expectBounds(10_000, 25_000, 1000, 4000);
  await editor.drag([
    [10_000, 4000],
    [5000, 6000],
  ]);
  await expectBounds(5000, 25_000, 1000, 6000);
  await editor.drag([
    [15_000, 2500],
    [20_000, 2500],
  ]);
  await expectBounds(10_000, 30_000, 1000, 6000);
  const before = await bounds();
  await editor.press('Mod+ArrowRight', 'Shift+ArrowLeft');
  expect((await bounds()).startSample).toBeGreaterThan(before.startSample);
  expect((await bounds()).endSample).toBe(before.endSample);
  expect((await editor.texts('.size'))[0]).toMatch(/^45\d ms × [45][.\d]* kHz$/);
});

test('Z zooms to it in frequency too', async () => {
  await editor.press('z');
  const { lowHz, highHz } = await editor.state(({ document }) => document.viewport.frequency.value);
  expect([lowHz > 600 && lowHz < 1000, highHz > 6000 && highHz < 8000]).toEqual([true, true]);
  await editor.press('0', 'Escape');
});

test('its ends snap to zero crossings', async () => {
  await editor.click('Snap to zero crossings');
  await editor.drag([
    [10_030, 4000],
    [20_040, 1000],
  ]);
  // The tone rises through zero every 100 samples.
  await expect
    .poll(
      async () =>
        Object.values(await bounds())
          .slice(0, 2)
          .map((edge) => edge % 100 <= 1),
      { timeout: 20_000 },
    )
    .toEqual([true, true]);
  await editor.click('Snap to zero crossings');
});

test('a right click offers what applies, and the spectrum names a tone with its true level', async () => {
  await editor.click('Spectrum');
  await editor.idle();
  expect(await editor.texts('td')).toEqual(['441 Hz', 'A4 +4¢', '−20.0 dB']);
  const { x, y } = await editor.at(15_000, 2000);
  await editor.page.mouse.click(x, y, { button: 'right' });
  await (await editor.control('Cut the selected time', '[role=menuitem]')).click();
  await editor.idle();
  expect(await editor.operations()).toMatchObject([{ name: 'cut' }]);
});

test('Ctrl+K finds a process by the words that people use', async () => {
  await editor.press('Mod+K');
  await editor.control('Search', 'input');
  await editor.page.keyboard.type('normalize\n');
  expect(await editor.state(({ processing }) => processing.trial.value.definition.name)).toBe(
    'normalise',
  );
});

test('opening a file that has saved work offers that work', async () => {
  await editor.openSamples([noise(9000)]);
  await editor.openSamples([sound], 44100, 32, 'renamed.wav');
  await editor.page.waitForFunction(() =>
    deepQuery('.notice').some((one) => /has saved work/.test(one.textContent)),
  );
  await (await editor.control('Resume', '.notice button')).click();
  await editor.idle();
  expect(await editor.operations()).toMatchObject([{ name: 'cut' }]);
});
