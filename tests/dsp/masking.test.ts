import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clamp, range } from '../../src/core/numbers';
import { Cells, PlacedSound, stftOfSize } from '../../src/dsp/masking';
import { noise } from '../support/signals';

/** The weighted mean around each cell, straight from its definition. */
function meanAround(rows, { frames, bins }, weightAt) {
  return rows.map((row, frame) =>
    row.map((_, bin) => {
      let [sum, weights] = [0, 0];
      for (let t = -frames; t <= frames; t++) {
        for (let k = -bins; k <= bins; k++) {
          const weight = weightAt(t, frames) * weightAt(k, bins);
          sum +=
            weight * rows[clamp(frame + t, 0, rows.length - 1)][clamp(bin + k, 0, row.length - 1)];
          weights += weight;
        }
      }
      return sum / weights;
    }),
  );
}

test('means over neighbourhoods match their definitions, up to the edges', () => {
  const radii = fc.record({ frames: fc.nat(12), bins: fc.nat(9) });
  fc.assert(
    fc.property(radii, (around) => {
      const stft = stftOfSize(64);
      const run = stft.framesOver({ startSample: 100, endSample: 200 });
      const cells = new Cells(new PlacedSound([noise(300, 0.3)], 0), stft, run);
      const rowsOf = (plane) => range(run.count).map((frame) => [...cells.rowOf(plane, frame)]);
      const powers = rowsOf(cells.powers);
      const held = powers.map((row) => row.map((power) => Math.min(power, 2)));
      const pairs = [
        [
          cells.blurred(cells.powers, around),
          meanAround(powers, around, (at, r) => r + 1 - Math.abs(at)),
        ],
        [cells.averaged(cells.powers, around, 2), meanAround(held, around, () => 1)],
      ];
      for (const [plane, expected] of pairs) {
        const errors = rowsOf(plane).flatMap((row, t) =>
          row.map((value, k) => Math.abs(value - expected[t][k])),
        );
        expect(Math.max(...errors)).toBeLessThan(2e-4);
      }
    }),
    { seed: 1, numRuns: 20 },
  );
});
