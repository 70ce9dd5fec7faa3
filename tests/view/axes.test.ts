import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FREQUENCY_SCALES } from '../../src/core/frequency-scale';
import { fullFrequencyAxis, hzToY, reframed, yToHz } from '../../src/view/frequency-axis';
import { frequencyTicks, timeTicks } from '../../src/view/ticks';
import { axisShowing, xToSample, zoomedSpan } from '../../src/view/time-axis';

const between = (min, max) => fc.double({ min, max, noNaN: true });

test('octaves are equally tall on the log scale, and 1 kHz is 1000 mel', () => {
  const log = fullFrequencyAxis('log', 48000);
  const octave = (hz) => hzToY(log, hz, 500) - hzToY(log, 2 * hz, 500);
  expect(octave(440) / octave(7040)).toBeCloseTo(1, 2);
  const mel = { scale: 'mel', lowHz: 0, highHz: 3428.7 };
  expect(hzToY(mel, 1000, 500)).toBeCloseTo(250, 0);
});

test('any panning and zooming keeps the frequency axis inside the band, and invertible', () =>
  fc.assert(
    fc.property(
      fc.constantFrom(...FREQUENCY_SCALES),
      fc.array(fc.tuple(between(-2, 2), between(0.01, 3))),
      (scale, moves) => {
        let axis = fullFrequencyAxis(scale, 44100);
        for (const [top, height] of moves) axis = reframed(axis, top, top + height, 44100);
        expect(axis.lowHz).toBeGreaterThanOrEqual(0);
        expect(axis.highHz).toBeLessThanOrEqual(22050);
        expect(hzToY(axis, yToHz(axis, 123, 400), 400)).toBeCloseTo(123, 4);
        expect(frequencyTicks(axis, 400).length).toBeGreaterThan(1);
      },
    ),
  ));

test('zooming holds the sample under the pointer, ten hours in', () =>
  fc.assert(
    fc.property(between(1, 1e6), between(0, 1000), (factor, x) => {
      const axis = axisShowing({ startSample: 1.7e9, endSample: 1.7e9 + 5e4 }, 1000, 2e9);
      const zoomed = axisShowing(zoomedSpan(axis, factor, x), 1000, 2e9);
      expect(xToSample(zoomed, x)).toBeCloseTo(xToSample(axis, x), 2);
    }),
  ));

test('time is labelled by the clock, and in samples when zoomed in', () => {
  const labels = (samplesPerPixel) =>
    timeTicks({ startSample: 0, samplesPerPixel, width: 250 }, 1000).map(({ label }) => label);
  expect(labels(300)).toEqual(['0:00', '0:30', '1:00']);
  expect(labels(1)).toEqual(['0:00.0', '0:00.1', '0:00.2']);
  expect(labels(0.1)).toEqual(['0 smp', '10 smp', '20 smp']);
});
