import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../src/core/numbers';
import { crossProducts, mixRows, rowOf, rowsFrom, weightedProducts } from '../../src/dsp/rows';
import { noise, snrDb } from '../support/signals';

test('the kernels agree with plain sums at any length', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 5 }),
      fc.integer({ min: 1, max: 700 }),
      (count, length) => {
        const [a, b] = [0, 10].map((seed) =>
          range(count).map((row) => noise(length, 1, seed + row)),
        );
        const [weights, gains] = [noise(length, 1, 20), noise(count, 1, 21)];
        const products = (left, right, weight = () => 1) =>
          left.flatMap((x) =>
            right.map((y) => x.reduce((total, value, n) => total + value * y[n] * weight(n), 0)),
          );
        const mix = range(length).map((n) =>
          a.reduce((total, row, i) => total + gains[i] * row[n], 0),
        );

        expect(snrDb(products(a, b), crossProducts(rowsFrom(a), rowsFrom(b)))).toBeGreaterThan(110);
        expect(snrDb(products(a, a), crossProducts(rowsFrom(a)))).toBeGreaterThan(110);
        const weighted = weightedProducts(rowsFrom(a), weights);
        expect(
          snrDb(
            products(a, a, (n) => weights[n]),
            weighted,
          ),
        ).toBeGreaterThan(110);
        expect(snrDb(mix, rowOf(mixRows(gains, rowsFrom(a)), 0))).toBeGreaterThan(110);
      },
    ),
  );
});
