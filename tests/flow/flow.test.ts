import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordingOfFile } from '../../src/audio/origin';
import { readChannels, recordingOf, wholeSpan } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { blocksOf, overlapsAny } from '../../src/core/span';
import { regionOperation } from '../../src/edit/operation';
import { Editing } from '../../src/edit/replay';
import { maskedStep } from '../../src/edit/masked-step';
import { Stages } from '../../src/edit/stages';
import { BlockCache } from '../../src/flow/block-cache';
import { effectStep } from '../../src/flow/effect';
import { renderBlock } from '../../src/flow/excerpts';
import { Flow, throughStep } from '../../src/flow/flow';
import { URGENCY } from '../../src/flow/shared-work';
import { lineageOf, sourceStage, stageAfter } from '../../src/flow/stage';
import { arbitraryOperation } from '../support/arbitrary-edits';
import { chunk, dataOf, fmt, open, wav, written } from '../support/audio-files';
import { cutOf, insertOf, trimOf } from '../support/processes';
import { box, changedSamples, regionOf } from '../support/regions';
import { noise, snrDb, sum, tone } from '../support/signals';

const RATE = 8000;
const LENGTH = 6000;
const source = recordingOf([noise(LENGTH, 0.1, 1), noise(LENGTH, 0.1, 2)], RATE);

/** Each fits whatever the others leave, which is at least 3,000 samples. */
const operations = fc
  .array(
    fc.oneof(
      arbitraryOperation({ ...source, frameCount: 3000 }),
      fc.tuple(fc.nat(2500), fc.integer({ min: 1, max: 500 })).map(([at, n]) => cutOf(at, at + n)),
      fc
        .tuple(fc.nat(3000), fc.integer({ min: 1, max: 500 }), fc.boolean())
        .map(([at, n, hasTone]) =>
          insertOf(at, n / RATE, hasTone ? [-30, -40].map((db) => new Array(96).fill(db)) : []),
        ),
    ),
    { minLength: 1, maxLength: 5 },
  )
  .chain((list) => fc.constantFrom(list, [trimOf(123, LENGTH - 77), ...list]));

/** A disk that fills up at `room` bytes, and is wiped at every `wipeEvery`th read. */
function shakyDisk(room, wipeEvery) {
  const disk = new Uint8Array(room);
  let reads = 0;
  return {
    capacity: 100_000,
    write: async (position, bytes) => disk.set(bytes, position),
    async read(position, length) {
      if (++reads % wipeEvery === 0) disk.fill(0);
      return disk.buffer.slice(position, position + length);
    },
  };
}

test('any order, piece size, cache budget and disk give the samples of one step after another', () =>
  fc.assert(
    fc.asyncProperty(
      operations,
      fc.record({
        pieceLength: fc.integer({ min: 200, max: 4000 }),
        budget: fc.constantFrom(0, 20_000, 1e9),
        room: fc.constantFrom(0, 30_000, 100_000),
        wipeEvery: fc.constantFrom(1, 3, 1e9),
        capacity: fc.constantFrom(1, 3),
        stride: fc.constantFrom(1, 37, 101),
      }),
      async (list, { pieceLength, budget, room, wipeEvery, capacity, stride }) => {
        let expected;
        let input = source;
        for (const operation of list) {
          const { recording } = Editing.of(input).after([operation]);
          expected = await readChannels(recording, wholeSpan(recording));
          input = recordingOf(expected, RATE);
        }
        const flow = new Flow(source, {
          capacity,
          cache: new BlockCache(budget, shakyDisk(room, wipeEvery)),
        });
        const stage = new Stages(sourceStage(source)).afterAll(list);
        const pieces = [...blocksOf(wholeSpan(stage.shape), pieceLength)];
        for (const turn of range(2 * pieces.length)) {
          const [piece, channel] = [
            pieces[(turn * stride) % pieces.length],
            +(turn < pieces.length),
          ];
          const wanted = expected[channel].slice(piece.startSample, piece.endSample);
          expect(changedSamples(wanted, await flow.read(stage, channel, piece))).toEqual([]);
        }
      },
    ),
    { numRuns: 25 },
  ));

test('samples that no step rendered are the file’s own 32-bit integers, wherever cuts put them', async () => {
  const integers = Int32Array.from(noise(2 * LENGTH, 0.1, 3), (value, n) => value * 2 ** 31 + n);
  const file = await open(
    wav(fmt({ channels: 2, bits: 32, rate: RATE }), chunk('data', Buffer.from(integers.buffer))),
  );
  await fc.assert(
    fc.asyncProperty(operations, async (list) => {
      const { recording, stage } = Editing.of(recordingOfFile(file)).after(list);
      const { contents: bytes } = await written(recording, { container: 'wav', source: file });
      const output = new Int32Array(Uint8Array.from(dataOf(bytes)).buffer);
      // The frame that each frame came from, by splicing a plain list.
      let origins = range(LENGTH);
      for (const { name, span, settings } of list) {
        if (name === 'cut') origins.splice(span.startSample, span.endSample - span.startSample);
        if (name === 'trim') origins = origins.slice(span.startSample, span.endSample);
        if (name === 'insert')
          origins.splice(settings.at, 0, ...new Array(Math.round(settings.length * RATE)).fill(-1));
      }
      expect(output.length).toBe(2 * origins.length);
      const { changed } = lineageOf(stage);
      const wrong = origins.filter(
        (origin, n) =>
          !overlapsAny(changed, { startSample: n, endSample: n + 1 }) &&
          (output[2 * n] !== integers[2 * origin] ||
            output[2 * n + 1] !== integers[2 * origin + 1]),
      );
      expect(wrong).toEqual([]);
    }),
    { numRuns: 15 },
  );
});

const halving = (recording, blockLength) =>
  effectStep(
    { settings: {}, span: wholeSpan(recording), channels: [0], shape: recording },
    { margin: 10, blockLength, render: (channels) => channels.map((one) => one.map((x) => x / 2)) },
  );

test('what is playing is rendered before the background, and nothing before it is read', async () => {
  const order = [];
  const render = (step, input, job) => (
    order.push(input.block.startSample),
    renderBlock(step, input, job)
  );
  const flow = new Flow(source, { render });
  const stage = stageAfter(sourceStage(source), halving(source, 1000));
  expect(order).toEqual([]);
  const read = (at, urgency) =>
    flow.read(stage, 0, { startSample: at, endSample: at + 1 }, { urgency });
  await Promise.all(
    [0, 1000, 2000, 5000].map((at) => read(at, at < 5000 ? URGENCY.background : URGENCY.playing)),
  );
  expect(order).toEqual([0, 5000, 1000, 2000]);
});

test('a process within a band changes that band alone', async () => {
  const [low, high] = [tone(300, 4 * RATE, RATE), tone(2500, 4 * RATE, RATE)];
  const both = recordingOf([sum(low, high)], RATE);
  const mask = regionOperation({ kind: 'erase' }, regionOf(box(0, 4 * RATE, 2000, 3000)), both);
  const result = await throughStep(both, maskedStep(halving(both, 4096), mask)).read(0, RATE, RATE);
  expect(
    snrDb(
      sum(
        low,
        high.map((x) => x / 2),
      ).subarray(RATE, 2 * RATE),
      result,
    ),
  ).toBeGreaterThan(70);
});

test('reads of many scattered blocks do not render all the blocks below them first', async () => {
  const lower = halving(source, 100);
  const order = [];
  const render = (step, input, job) => (order.push(step), renderBlock(step, input, job));
  const flow = new Flow(source, { render });
  const stage = stageAfter(stageAfter(sourceStage(source), lower), halving(source, 100));
  await Promise.all(
    range(30).map((n) => flow.read(stage, 0, { startSample: 200 * n, endSample: 200 * n + 1 })),
  );
  expect(order.filter((step) => step === lower)).toHaveLength(60);
  expect(order.findIndex((step) => step !== lower)).toBeLessThan(8);
});
