import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../src/core/numbers';
import { united, without } from '../../src/notes/note-spans';

const runs = fc.array(
  fc
    .tuple(fc.integer({ min: 60, max: 62 }), fc.nat(20), fc.integer({ min: 1, max: 10 }))
    .map(([note, startSample, length]) => ({ note, startSample, endSample: startSample + length })),
);

const cellsOf = (list) =>
  list.flatMap(({ note, startSample, endSample }) =>
    range(endSample - startSample).map((step) => 100 * note + startSample + step),
  );

test('a union holds each cell once, and a difference only the cells that were not cut', () => {
  const property = fc.property(runs, runs, (kept, cuts) => {
    const cells = [...new Set(cellsOf(kept))].sort((a, b) => a - b);
    expect(cellsOf(united(kept))).toEqual(cells);
    const cut = new Set(cellsOf(cuts));
    expect(cellsOf(without(united(kept), cuts))).toEqual(cells.filter((cell) => !cut.has(cell)));
  });
  fc.assert(property);
});
