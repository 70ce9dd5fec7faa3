import { afterAll, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { noise, tone } from '../support/signals';

let editor;

/** Runs in the page: notes where each label was last written on a canvas. */
function spyOnLabels() {
  const fillText = CanvasRenderingContext2D.prototype.fillText;
  window.labelHeights = {};
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    window.labelHeights[text] = y;
    fillText.call(this, text, x, y);
  };
}

/** Runs in the page: the middle of the brightest rows in the picture's middle column. */
function brightestRow() {
  const [canvas] = deepQuery('burin-spectrogram')[0].shadowRoot.querySelectorAll('canvas');
  const { data } = canvas.getContext('2d').getImageData(canvas.width >> 1, 0, 1, canvas.height);
  const levels = data.filter((_, index) => index % 4 === 0);
  const most = Math.max(...levels);
  return (levels.indexOf(most) + levels.lastIndexOf(most) + 1) / 2;
}

beforeAll(async () => {
  editor = await startEditor({ prepare: (page) => page.evaluateOnNewDocument(spyOnLabels) });
});
afterAll(() => editor.close());

test.each([8000, 44100, 96000])(
  'a 1 kHz tone lies on its label on every scale at %i Hz',
  async (rate) => {
    await editor.openSamples([tone(1000, 40000, rate, 0.02)], rate);
    await editor.choose('Colours', 'Grey');
    for (const scale of ['Log', 'Mel', 'Linear']) {
      await editor.page.evaluate(() => (window.labelHeights = {}));
      await editor.click(scale);
      // The whole band has no room for that label on the linear scale.
      if (scale === 'Linear')
        await editor.state(({ document }) => document.viewport.showBand(0, 4000));
      await editor.idle();
      const label = await editor.page.evaluate(() => window.labelHeights['1k']);
      expect(
        Math.abs((await editor.page.evaluate(brightestRow)) - label),
        scale,
      ).toBeLessThanOrEqual(1);
    }
  },
);

test.each([1, 1.5, 2])(
  'the pointer hits the sample that is drawn under it at pixel ratio %d',
  async (ratio) => {
    await editor.page.setViewport({ width: 1101, height: 700, deviceScaleFactor: ratio });
    const samples = noise(300_000, 1e-5);
    samples[299_950] = 0.9;
    await editor.openSamples([samples]);
    await editor.choose('Frame', '256 samples');
    await editor.slide('λ', 0.99);
    await editor.slide('Ceiling', 10);
    await editor.slide('Floor', -20);
    await editor.state(({ document }) =>
      document.viewport.show({ startSample: 299_800.3, endSample: 299_990 }),
    );
    await editor.idle();
    const [left, right] = await editor.page.evaluate(() => {
      const [canvas] = deepQuery('burin-waveform')[0].shadowRoot.querySelectorAll('canvas');
      const { data } = canvas
        .getContext('2d')
        .getImageData(0, Math.round(0.06 * canvas.height), canvas.width, 1);
      const inked = data.filter((_, index) => index % 4 === 3).map((alpha) => +(alpha > 0));
      const { x, width } = canvas.getBoundingClientRect();
      return [inked.indexOf(1), inked.lastIndexOf(1) + 1].map(
        (edge) => x + (edge * width) / canvas.width,
      );
    });
    const { y, width } = await editor.boxOf('burin-spectrogram');
    const pixelsPerSample = width / 189.7;
    for (const [samplesOff, sample] of [
      [-0.75, 299_949],
      [-0.25, 299_950],
      [0.25, 299_950],
      [0.75, 299_951],
    ]) {
      await editor.page.mouse.move((left + right) / 2 + samplesOff * pixelsPerSample, y + 50);
      await editor.idle();
      expect(await editor.texts('[title=Sample]')).toEqual([`${sample} smp`]);
    }
  },
);
