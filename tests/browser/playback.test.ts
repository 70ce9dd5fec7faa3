import { afterAll, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { sum, tone } from '../support/signals';

let editor;

/** Runs in the page: `heardDb(hz)` gives the level of a tone on its way to the loudspeakers. */
function tapTheOutput() {
  const connect = AudioNode.prototype.connect;
  let tap;
  AudioNode.prototype.connect = function (target) {
    if (target instanceof AudioDestinationNode) {
      if (tap?.context !== this.context)
        tap = new AnalyserNode(this.context, { smoothingTimeConstant: 0 });
      connect.call(this, tap);
    }
    return connect.call(this, target);
  };
  window.heardDb = (hz) => {
    const levels = new Float32Array(tap.frequencyBinCount);
    tap.getFloatFrequencyData(levels);
    return levels[Math.round((hz * tap.fftSize) / tap.context.sampleRate)];
  };
}

/** Waits until just these of the two tones sound. */
function hears(...tones) {
  return editor.page.waitForFunction(
    (tones) =>
      [500, 5000].every((hz) => (tones.includes(hz) ? heardDb(hz) > -35 : heardDb(hz) < -80)),
    {},
    tones,
  );
}

const position = () => editor.state(({ player }) => player.position.value);

beforeAll(async () => {
  editor = await startEditor({ prepare: (page) => page.evaluateOnNewDocument(tapTheOutput) });
  await editor.openSamples([sum(tone(500, 88200), tone(5000, 88200))]);
});
afterAll(() => editor.close());

test('the selection, the edit, the original and what was removed can each be heard', async () => {
  await editor.press('f', 'r');
  await editor.drag([
    [1000, 4000],
    [1000, 6000],
  ]);
  await editor.press('Shift+Space');
  await hears(5000);
  await editor.press('Space', 'Delete');
  await editor.idle();
  await editor.press('Space');
  await hears(500);
  await editor.press('o');
  await hears(500, 5000);
  await editor.click('Removed');
  await hears(5000);
  await editor.press('Space');
  await hears();
  expect(editor.errors).toEqual([]);
});

test('a loop keeps the playhead within the selection, and without one playback ends there', async () => {
  await editor.press('t');
  await editor.drag([
    [40000, 1000],
    [50000, 1000],
  ]);
  const start = await position();
  await editor.press('Space');
  const seen = [];
  while (!seen.some((sample, index) => sample < seen[index - 1])) seen.push(await position());
  expect(Math.min(...seen)).toBeGreaterThanOrEqual(start);
  expect(Math.max(...seen)).toBeLessThanOrEqual(50100);
  await editor.press('r');
  await expect
    .poll(() => editor.state(({ player }) => player.isPlaying.value), { timeout: 30_000 })
    .toBe(false);
  expect(await position()).toBe(start);
});

test('a click on the ruler seeks, and the picture follows the playhead', async () => {
  await editor.press('Escape', 'r', '+', '+');
  const ruler = await editor.boxOf('burin-time-ruler');
  const { x } = await editor.at(42000, 1000);
  await editor.dragThrough([{ x, y: ruler.y + 10 }]);
  expect(Math.abs((await position()) - 42000)).toBeLessThan(30);
  await editor.press('Space');
  const shownFrom = () => editor.state(({ document }) => document.viewport.time.value.startSample);
  await expect.poll(shownFrom, { timeout: 30_000 }).toBeGreaterThan(50000);
});
