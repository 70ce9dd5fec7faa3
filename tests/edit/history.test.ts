import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changeFrom, withOverlay } from '../../src/audio/overlay';
import { recordingOf } from '../../src/audio/recording';
import { History } from '../../src/edit/history';
import { operationPatches, regionOperation } from '../../src/edit/operation';
import { CpuFilter } from '../../src/transform/cpu/filter';
import { box, changedSamples, edited, regionOf } from '../support/regions';
import { noise } from '../support/signals';

const samples = noise(100_000);
const source = recordingOf([samples], 44100);
const filter = new CpuFilter();

function emptyHistory(performed = []) {
  return History.empty(source, (operation, basis, job) => {
    performed.push(operation);
    return changeFrom(
      source,
      basis,
      operationPatches(withOverlay(source, basis), operation, filter, job),
    );
  });
}

const gainAt = (start, gainDb = -6) =>
  regionOperation({ kind: 'gain', gainDb }, regionOf(box(start, start + 3000, 500, 5000)), source);
const soundOf = (history) => withOverlay(source, history.overlay).read(0, 0, samples.length);

const MOVES = {
  add: (history, n) => history.add(gainAt(n)),
  undo: (history) => history.undo(),
  redo: (history) => history.redo(),
  jump: (history, n) => history.jumpTo(n % (history.entries.length + 1)),
  flip: (history, n, at, entry) => history.update(at, { ...entry, enabled: !entry.enabled }),
  change: (history, n, at, entry) => history.update(at, { ...entry, operation: gainAt(n, 3) }),
  remove: (history, n, at) => history.remove(at),
  load: (history) => history.load(history.savedEntries.toReversed()),
};

test('after any moves the sound is that of the list replayed, and undoing all gives the source', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom('add', 'add', ...Object.keys(MOVES)), fc.nat(30_000)), {
        minLength: 6,
        maxLength: 14,
      }),
      async (moves) => {
        let history = emptyHistory();
        for (const [name, n] of moves) {
          const at = n % history.entries.length;
          history = await MOVES[history.entries.length > 0 ? name : 'add'](
            history,
            n,
            at,
            history.entries[at],
          );
        }
        const operations = history.savedEntries
          .filter(({ enabled }) => enabled)
          .map(({ operation }) => operation);
        expect(changedSamples(await edited(samples, operations), await soundOf(history))).toEqual(
          [],
        );
        while (history.canUndo) history = history.undo();
        expect(changedSamples(samples, await soundOf(history))).toEqual([]);
      },
    ),
    { numRuns: 15 },
  ));

test('switching an entry off redoes only the later ones that it reaches', async () => {
  const performed = [];
  const [first, far, near] = [gainAt(1000), gainAt(90_000), gainAt(2000)];
  let history = emptyHistory(performed);
  for (const operation of [first, far, near]) history = await history.add(operation);
  performed.length = 0;
  await history.update(0, { operation: first, enabled: false });
  expect(performed).toEqual([near]);
});
