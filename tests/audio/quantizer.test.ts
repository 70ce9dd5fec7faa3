import { expect, test } from 'vitest';
import { DECODERS } from '../../src/audio/pcm/decode';
import { sizeOf } from '../../src/audio/pcm/formats';
import { Quantizer } from '../../src/audio/pcm/quantizer';

const FORMATS = ['u8', 's8', 's16', 's24', 's32'];

function roundTrip(format, channels) {
  const quantizer = new Quantizer(format);
  const view = new DataView(quantizer.bytesOf(channels).buffer);
  const size = sizeOf(format);
  const levels = channels.map(({ length }, channel) => {
    const out = new Float64Array(length);
    DECODERS[format](view, channel * size, channels.length * size, true, out);
    return [...out];
  });
  return { levels, clipped: quantizer.clippedSamples, step: 2 ** (1 - 8 * size) };
}

test.each(FORMATS)('%s holds levels far past full scale at its ends, and counts them', (format) => {
  const channels = [Float64Array.of(1e30, -1, 0.5), Float64Array.of(-1e30, 3, -0.25)];
  const { levels, clipped, step } = roundTrip(format, channels);
  expect(levels).toEqual([
    [1 - step, -1, 0.5],
    [-1, 1 - step, -0.25],
  ]);
  expect(clipped).toBe(3);
});

test.each(FORMATS)(
  '%s dither leaves no bias, and an error power of a quarter step squared',
  (format) => {
    const level = 0.3 * 2 ** (1 - 8 * sizeOf(format));
    const { levels, step } = roundTrip(format, [new Float64Array(50_000).fill(level)]);
    const errors = levels[0].map((value) => (value - level) / step);
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    expect(Math.abs(mean(errors))).toBeLessThan(0.01);
    expect(mean(errors.map((error) => error ** 2))).toBeCloseTo(0.25, 1.5);
  },
);
