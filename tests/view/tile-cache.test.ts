import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { TileCache } from '../../src/view/tile-cache';
import { qualityOf } from '../../src/view/tiles';

/** A cache of ten-column tiles of one byte each, which are finished by calling `finishAll`. */
function rig(budgetBytes = 1000) {
  const started = [];
  const alive = new Set();
  const errors = [];
  const maker = {
    ...{ columnsPerTile: 10, concurrency: 1, budgetBytes },
    draftFactor: () => 4,
    margin: () => 3,
    bytesOf: () => 1,
    dispose: (data) => alive.delete(data),
    make: (place, settings, signal) =>
      new Promise((resolve, reject) => started.push({ ...place, signal, resolve, reject })),
  };
  const cache = new TileCache(maker, 100_000, { onChange() {}, onError: (e) => errors.push(e) });
  let done = 0;
  async function finishAll() {
    const from = done;
    for (; done < started.length; done++) {
      alive.add(started[done]);
      started[done].resolve(started[done]);
      await Promise.resolve().then().then();
    }
    return started.slice(from).map((tile) => `${tile.draft ? 'draft ' : ''}${tile.startSample}`);
  }
  return { cache, started, alive, errors, finishAll };
}

function view(startSample, endSample, more = {}) {
  return {
    startSample,
    endSample,
    channel: 0,
    track: '',
    settings: 1,
    samplesPerColumn: 1,
    ...more,
  };
}

test('the draft comes first, then the visible tiles, then their neighbours', async () => {
  const { cache, finishAll } = rig();
  cache.show([view(50, 70)]);
  expect(await finishAll()).toEqual(['draft 40', '50', '60', '40', '70']);
  expect(qualityOf(view(50, 70), cache.show([view(50, 70)])[0])).toBe('exact');
});

test('an edit recomputes only the tiles that it reaches, and they stay on show meanwhile', async () => {
  const { cache, finishAll } = rig();
  cache.show([view(0, 40)]);
  await finishAll();
  cache.invalidate([
    { channel: 0, startSample: 18, endSample: 19 },
    { channel: 1, startSample: 0, endSample: 40 },
  ]);
  const [pieces] = cache.show([view(0, 40)]);
  const stale = pieces.filter(({ quality }) => quality === 'outdated');
  expect(stale.map(({ startSample }) => startSample).sort()).toEqual([10, 20]);
  expect(await finishAll()).toEqual(['10', '20']);
});

test('work for a view that has gone is cancelled, and its result is thrown away', async () => {
  const { cache, started, alive, finishAll } = rig();
  cache.show([view(0, 10)]);
  await finishAll();
  cache.show([view(20, 30)]);
  const abandoned = started.at(-1);
  cache.show([view(5000, 5010)]);
  expect(abandoned.signal.aborted).toBe(true);
  await finishAll();
  expect(alive.has(abandoned)).toBe(false);
});

test('a failure is reported once, stops no other tile, and is tried again after a pause', async () => {
  vi.useFakeTimers();
  const { cache, started, errors, finishAll } = rig();
  cache.show([view(0, 20)]);
  await finishAll();
  cache.invalidate([{ channel: 0, startSample: 0, endSample: 20 }]);
  cache.show([view(0, 20)]);
  started.at(-1).reject(new Error('unreadable'));
  expect(await finishAll()).toEqual(['0', '10', '20']);
  expect(qualityOf(view(0, 20), cache.show([view(0, 20)])[0])).toBe('outdated');
  await vi.advanceTimersByTimeAsync(1000);
  expect(await finishAll()).toEqual(['0']);
  expect([errors.length, qualityOf(view(0, 20), cache.show([view(0, 20)])[0])]).toEqual([
    1,
    'exact',
  ]);
  vi.useRealTimers();
});

test('a screen that is larger than the budget settles, with each tile made once', async () => {
  const { cache, started, finishAll } = rig(2);
  const views = [0, 1, 2].map((channel) => view(0, 80, { channel }));
  for (let frame = 0; frame < 3; frame++) {
    cache.show(views);
    await finishAll();
  }
  expect(cache.show(views).map((pieces) => qualityOf(views[0], pieces))).toEqual(
    Array(3).fill('exact'),
  );
  expect(started.length).toBe(3 * (2 + 8 + 1));
});

test('after any wandering the view is filled exactly, within the budget', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(9000), fc.nat(4), fc.nat(1))), async (moves) => {
      const { cache, alive, finishAll } = rig(12);
      for (const [start, level, settings] of moves) {
        const shown = view(start, start + (45 << level), {
          samplesPerColumn: 1 << level,
          settings,
        });
        cache.show([shown]);
        await finishAll();
        expect(qualityOf(shown, cache.show([shown])[0])).toBe('exact');
        expect(alive.size).toBeLessThanOrEqual(12);
      }
      cache.dispose();
      expect(alive.size).toBe(0);
    }),
  ));

test('the widest tiles outlast any amount of close work', async () => {
  const { cache, finishAll } = rig(12);
  const wide = view(0, 20_000, { samplesPerColumn: 1024 });
  for (const shown of [wide, ...[100, 300, 500, 700].map((at) => view(at, at + 40))]) {
    cache.show([shown]);
    await finishAll();
  }
  expect(qualityOf(wide, cache.show([wide])[0])).toBe('exact');
});
