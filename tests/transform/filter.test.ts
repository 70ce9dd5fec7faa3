// The CPU filter against the closed form, computed naively and with none of its code.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  box,
  changedSamples,
  edited,
  lasso,
  peakErrorDb,
  RATE,
  regionOf,
  stroke,
} from '../support/regions';
import { noise } from '../support/signals';

const SIZE = 256;
const BIN_HZ = RATE / SIZE;

/** y[t] = x[t] + (1/N)·Σ (G[t,k] − 1)·Y[t,k], with G − 1 = mask · (gain·exp(i·turn) − 1). */
function closedForm(x, mask, lambda, gain, turn = 0) {
  const alpha = (SIZE / 16) ** -lambda;
  const window = Array.from({ length: SIZE }, (_, n) => {
    const angle = (2 * Math.PI * (n - SIZE / 2)) / SIZE;
    const coupling = alpha ** 2 / (1 - 2 * (1 - alpha) * Math.cos(angle) + (1 - alpha) ** 2);
    return coupling * Math.cos(angle / 2) ** 2;
  });
  return x.map((sample, t) => {
    let change = 0;
    for (let k = 0; k <= SIZE / 2; k++) {
      const share = (mask(t + 0.5, k * BIN_HZ) * (k % (SIZE / 2) ? 2 : 1)) / SIZE;
      for (let n = 0; share > 0 && n < SIZE; n++) {
        const angle = (-2 * Math.PI * k * (n - SIZE / 2)) / SIZE;
        const term = gain * Math.cos(angle + turn) - Math.cos(angle);
        change += share * term * window[n] * (x[t + n - SIZE / 2] ?? 0);
      }
    }
    return sample + change;
  });
}

/** The mask at a depth in feathers, as docs/project-format.md gives it. */
function ramp(depth) {
  const x = Math.min(1, Math.max(0, (6 * depth - 1) / 5));
  return 6 * x ** 5 - 15 * x ** 4 + 10 * x ** 3;
}

describe('matches the closed form', () => {
  const x = noise(900);

  test.each([0, 0.3, 0.7, 0.99])(
    'on a box at λ %s, through its feathers and between',
    async (lambda) => {
      const region = { ...regionOf(box(100, 700, 2000, 6000)), featherSamples: 5, featherHz: 600 };
      const mask = (t, hz) =>
        ramp(Math.min((t - 100) / 5, (700 - t) / 5, (hz - 2000) / 600, (6000 - hz) / 600));
      const y = await edited(x, [{ kind: 'gain', gainDb: 6, region, size: SIZE, lambda }]);
      expect(peakErrorDb(closedForm(x, mask, lambda, 10 ** 0.3), y)).toBeLessThan(-110);
    },
  );

  test('with no feather at the ends, DC or Nyquist, when turning the phase', async () => {
    const region = { ...regionOf(box(0, 400, 0, 3000), box(600, 900, 18000)), featherSamples: 4 };
    const [time, hz] = [4, BIN_HZ / 2];
    const mask = (t, f) =>
      ramp(
        Math.max(
          Math.min((400 - t) / time, (3000 - f) / hz),
          Math.min((t - 600) / time, (f - 18000) / hz),
        ),
      );
    const y = await edited(x, [{ kind: 'phase', degrees: 60, region, size: SIZE, lambda: 0.4 }]);
    expect(peakErrorDb(closedForm(x, mask, 0.4, 1, Math.PI / 3), y)).toBeLessThan(-110);
  });

  test('on a soft, slanted stroke', async () => {
    const [radiusSamples, radiusHz] = [5, 1500];
    const line = stroke(
      [
        [200, 3000],
        [600, 9000],
      ],
      radiusSamples,
      radiusHz,
      1,
    );
    const mask = (t, hz) => {
      const [px, py, dx, dy] = [(t - 200) / 5, (hz - 3000) / 1500, 400 / 5, 6000 / 1500];
      const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy)));
      return ramp(1 - Math.hypot(px - along * dx, py - along * dy));
    };
    const y = await edited(x, [{ kind: 'erase', region: regionOf(line), size: SIZE, lambda: 0.2 }]);
    expect(peakErrorDb(closedForm(x, mask, 0.2, 0), y)).toBeLessThan(-110);
  });

  test('closely, where the mask is interpolated between keys', async () => {
    const dot = stroke([[450, 8000]], 400, 3000, 1);
    const wide = noise(900, 0.1, 2);
    const mask = (t, hz) => ramp(1 - Math.hypot((t - 450) / 400, (hz - 8000) / 3000));
    const y = await edited(wide, [{ kind: 'erase', region: regionOf(dot), size: SIZE, lambda: 0 }]);
    expect(peakErrorDb(closedForm(wide, mask, 0, 0), y)).toBeLessThan(-30);
  });
});

test('a lasso drawn as a box sounds like the box, though it is not taken for steady', async () => {
  const x = noise(30000);
  const corners = [
    [3000, 1000],
    [27000, 1000],
    [27000, 9000],
    [3000, 9000],
  ];
  const erase = (shape) =>
    edited(x, [{ kind: 'erase', region: regionOf(shape), size: 1024, lambda: 0.3 }]);
  expect(
    peakErrorDb(await erase(box(3000, 27000, 1000, 9000)), await erase(lasso(corners))),
  ).toBeLessThan(-110);
});

test('a gap between two shapes keeps its bits, however short', async () => {
  const x = noise(6000);
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 2000, max: 3000 }),
      fc.integer({ min: 1, max: 70 }),
      async (at, gap) => {
        const before = lasso([
          [0, 0],
          [at, 0],
          [at, 9000],
          [0, 9000],
        ]);
        const region = regionOf(before, box(at + gap, 6000, 0, 9000));
        const y = await edited(x, [{ kind: 'erase', region, size: SIZE, lambda: 0 }]);
        const changed = changedSamples(x, y);
        expect(changed.filter((n) => n >= at && n < at + gap)).toEqual([]);
        expect(changed.length).toBeGreaterThan(5700);
      },
    ),
    { numRuns: 20 },
  );
});
