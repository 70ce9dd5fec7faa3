import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { changedSamples } from '../support/regions';
import { noise, snrDb, sum, tone } from '../support/signals';

const LENGTH = 44100;
const kept = tone(1000, LENGTH);
const left = sum(kept, tone(6000, LENGTH));
const original = wavBytes([left, left], 44100, 24);
const source = wavChannels(original);

describe.each(['cpu', 'webgpu'])('on the %s engine', (engine) => {
  let editor;
  beforeAll(async () => (editor = await startEditor({ engine, width: 1024, height: 640 })));
  afterAll(() => editor.close());
  afterEach(() => expect(editor.errors).toEqual([]));

  const readout = async (title) =>
    parseFloat((await editor.texts(`[title=${title}]`))[0].replace('−', '-'));

  /** The brightness of the screen itself at a place in the spectrogram, from 0 to 765. */
  async function brightness(sample, hz, lane) {
    const { x, y } = await editor.at(sample, hz, lane);
    await editor.page.mouse.move(0, 0);
    const png = await editor.page.screenshot({ encoding: 'base64' });
    return editor.page.evaluate(
      async (png, x, y) => {
        const image = await createImageBitmap(
          await (await fetch(`data:image/png;base64,${png}`)).blob(),
        );
        const context = new OffscreenCanvas(1, 1).getContext('2d');
        context.drawImage(image, -Math.floor(x), -Math.floor(y));
        return context
          .getImageData(0, 0, 1, 1)
          .data.slice(0, 3)
          .reduce((a, b) => a + b);
      },
      ...[png, x, y],
    );
  }

  test('a painted tone is gone, all else is bit-identical, and undo gives the source', async () => {
    expect(await editor.state((editor) => editor.engine.name.value)).toBe(engine);
    // A short frame at one λ keeps SwiftShader quick, and the tone a few pixels thick.
    await editor.choose('Frame', '256 samples');
    await editor.slide('λ', 0);
    await editor.open(editor.file('take.wav', original));
    await editor.click('Edit channel L');
    await editor.choose('Brush', 'Erase');
    await editor.drag(
      [
        [12000, 6000],
        [32000, 6000],
      ],
      { lane: 1 },
    );
    expect(await editor.notices()).toEqual([]);
    expect(await brightness(22000, 6000, 0)).toBeGreaterThan(500);
    expect(await brightness(22000, 6000, 1)).toBeLessThan(100);

    const [outLeft, outRight] = await editor.exported();
    const [{ region }] = await editor.operations();
    const { radiusSamples } = region.steps[0].shape;
    const changed = changedSamples(source[1], outRight);
    expect(changedSamples(source[0], outLeft)).toEqual([]);
    expect(changed[0]).toBeGreaterThanOrEqual(12000 - radiusSamples - 2);
    expect(changed.at(-1)).toBeLessThanOrEqual(32000 + radiusSamples + 2);
    expect(snrDb(kept.subarray(13000, 31000), outRight.subarray(13000, 31000))).toBeGreaterThan(70);

    await editor.press('Mod+Z');
    expect((await editor.exportedBytes()).equals(original)).toBe(true);
    await editor.press('Mod+Shift+Z');
    expect(changedSamples(outRight, (await editor.exported())[1])).toEqual([]);
  });

  test('a stroke stays put through zoom and a change of scale', async () => {
    await editor.state(({ activity }) => (activity.notices.value = []));
    await editor.click('Linear');
    const { x, y } = await editor.at(32000, 6000, 1);
    await editor.page.mouse.move(x, y);
    await editor.page.keyboard.down('Control');
    await editor.page.mouse.wheel({ deltaY: -200 });
    await editor.page.keyboard.up('Control');
    await editor.idle();
    expect((await editor.at(32000, 6000, 1)).x).toBeCloseTo(x, -0.5);
    expect(await brightness(28000, 6000, 1)).toBeLessThan(100);
    expect(await brightness(36000, 6000, 1)).toBeGreaterThan(500);
  });

  test('a stroke can be one sample wide', async () => {
    const samples = noise(400);
    await editor.openSamples([samples]);
    await editor.press('+', '+', '+', '+');
    await editor.slide('Size', 16);
    await editor.drag([
      [203.5, 500],
      [203.5, 20000],
    ]);
    expect(await readout('Sample')).toBe(203);
    expect(changedSamples(samples, (await editor.exported())[0])).toEqual([203]);
  });

  if (engine === 'webgpu') {
    test('a lost device is replaced, and a second loss falls back to the CPU, with the edit kept', async () => {
      const before = await editor.exportedBytes();
      for (const [outcome, name] of [
        ['WebGPU was restarted', 'webgpu'],
        ['The CPU engine took over', 'cpu'],
      ]) {
        await editor.state((editor) => editor.engine.device.value.destroy());
        await expect
          .poll(async () => (await editor.notices()).join(), { timeout: 60_000 })
          .toContain(outcome);
        expect(await editor.state((editor) => editor.engine.name.value)).toBe(name);
      }
      await editor.idle();
      expect((await editor.exportedBytes()).equals(before)).toBe(true);
      await editor.choose('Engine', 'WebGPU (no adapter)');
      await expect
        .poll(() => editor.state((editor) => editor.engine.name.value), { timeout: 60_000 })
        .toBe('webgpu');
    });
  }
});
