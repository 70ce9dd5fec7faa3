import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordingOf, shapeOf } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { fingerprintOf } from '../../src/edit/fingerprint';
import { checkOperation, describeOperation, regionOperation } from '../../src/edit/operation';
import { enabledOperations, parseProject, serialiseProject } from '../../src/edit/project';
import { regionContent } from '../../src/edit/region-content';
import { replay } from '../../src/edit/replay';
import { applyOperations } from '../../src/library';
import { CpuFilter } from '../../src/transform/cpu/filter';
import { arbitraryOperation, isInside } from '../support/arbitrary-edits';
import { box, changedSamples, edited, RATE, regionOf, stroke } from '../support/regions';
import { energy, noise, snrDb, sum, tone } from '../support/signals';

const LENGTH = 44100;
const SHAPE = { sampleRate: RATE, channelCount: 1, frameCount: LENGTH };
const filter = new CpuFilter();

const operation = (action, ...steps) => regionOperation(action, regionOf(...steps), SHAPE);
const middle = (samples) => samples.subarray(16000, 28000);

describe('on one of two tones', () => {
  const [target, other] = [tone(1000, LENGTH), tone(1200, LENGTH)];
  const x = sum(target, other);
  const band = box(8000, 36000, 900, 1100);
  const turned = target.map((_, n) => 0.2 * Math.cos((2 * Math.PI * 1000 * n) / RATE));

  test.each([
    [{ kind: 'erase' }, 'Erase', other],
    [{ kind: 'erase', strength: 0.75 }, 'Erase 75%', sum(other, tone(1000, LENGTH, RATE, 0.05))],
    [{ kind: 'gain', gainDb: -20 }, 'Gain −20 dB', sum(other, tone(1000, LENGTH, RATE, 0.02))],
    [{ kind: 'keep' }, 'Keep only this', target],
    [{ kind: 'phase', degrees: 180 }, 'Invert phase', sum(other, tone(1000, LENGTH, RATE, -0.2))],
    [{ kind: 'phase', degrees: 90 }, 'Rotate phase +90°', sum(other, turned)],
  ])('%j', async (action, words, expected) => {
    expect(describeOperation(operation(action, band))).toBe(words);
    const y = await edited(x, [operation(action, band)]);
    expect(snrDb(middle(expected), middle(y))).toBeGreaterThan(80);
  });

  test('keeping silences the rest of the recording', async () => {
    const y = await edited(x, [operation({ kind: 'keep' }, band)]);
    expect(energy(y.subarray(0, 8000)) + energy(y.subarray(36000))).toBe(0);
  });

  test('the content is what erasing takes, however it is read', async () => {
    const line = stroke(
      [
        [9000, 900],
        [30000, 1050],
      ],
      2000,
      150,
      0.5,
    );
    const content = regionContent(recordingOf([x], RATE), regionOf(line), filter);
    const pieces = await Promise.all(range(9).map((piece) => content.read(0, 4900 * piece, 4900)));
    const taken = Float32Array.from(pieces.flatMap((piece) => [...piece]));
    const erased = await edited(x, [operation({ kind: 'erase' }, line)]);
    expect(energy(taken)).toBeGreaterThan(0.2 * energy(target));
    expect(snrDb(x, sum(erased, taken))).toBeGreaterThan(130);
  });
});

test('harmonics take every partial of a note, and spare a tone between them', async () => {
  const between = tone(750, LENGTH);
  const x = sum(between, ...[300, 600, 900, 1200].map((hz) => tone(hz, LENGTH)));
  const note = operation({ kind: 'erase' }, box(0, LENGTH, 280, 320), {
    mode: 'harmonics',
    count: 4,
  });
  expect(snrDb(middle(between), middle(await edited(x, [note])))).toBeGreaterThan(70);
});

test('a paste replaces a band at another time, and may overlap its source', async () => {
  const [low, high] = [
    tone(500, LENGTH),
    tone(3000, LENGTH).map((value, n) => (value * n) / LENGTH),
  ];
  const y = await edited(sum(low, high), [
    operation({ kind: 'paste', offsetSamples: 7001 }, box(4000, 24000, 2000, 4000)),
  ]);
  const expected = low.map((value, n) => value + high[n - 7001]);
  expect(snrDb(middle(expected), middle(y))).toBeGreaterThan(80);
});

test('a time range is erased to true silence and inverted exactly', async () => {
  const x = noise(LENGTH);
  expect(energy(await edited(x, [operation({ kind: 'erase' }, box(0, LENGTH))]))).toBe(0);
  const inverted = await edited(x, [operation({ kind: 'phase', degrees: 180 }, box(0, LENGTH))]);
  expect(
    changedSamples(
      x.map((value) => -value),
      inverted,
    ),
  ).toEqual([]);
});

test('a stroke can be one sample wide', async () => {
  const x = noise(LENGTH);
  const line = stroke(
    [
      [777.5, 0],
      [777.5, 22050],
    ],
    0.5,
    900,
  );
  const y = await edited(x, [operation({ kind: 'erase' }, line)]);
  expect(changedSamples(x, y)).toEqual([777]);
  expect(y[777]).toBeCloseTo(0, 6);
});

test.each([
  [operation({ kind: 'erase' }, box(50000, 60000)), /empty, or lies outside/],
  [operation({ kind: 'paste', offsetSamples: LENGTH }, box(0, 9)), /land outside/],
  [operation({ kind: 'gain', gainDb: 1000 }, box(0, 9)), /gainDb/],
  [operation({ kind: 'erase' }, box(0, NaN)), /endSample/],
])('an operation that does not fit is refused: %#', (refused, cause) => {
  expect(() => checkOperation(refused, SHAPE)).toThrow(cause);
});

test('a long edit reports its progress and can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0.3 && controller.abort();
  const line = operation(
    { kind: 'erase' },
    stroke(
      [
        [0, 500],
        [LENGTH, 900],
      ],
      500,
      300,
    ),
  );
  const job = { signal: controller.signal, onProgress };
  await expect(
    applyOperations(recordingOf([noise(LENGTH)], RATE), [line], job),
  ).rejects.toMatchObject({ name: 'AbortError' });
});

describe('random operations', () => {
  const channels = [noise(3000, 0.1, 1), noise(3000, 0.1, 2)];
  const source = recordingOf(channels, 8000);
  const lists = fc.array(arbitraryOperation(source), { minLength: 1, maxLength: 3 });
  const samplesOf = async (recording, operations) => {
    const result = replay(recording, operations);
    return Promise.all([0, 1].map((channel) => result.read(channel, 0, 3000)));
  };

  test('leave every sample outside their regions bit-identical', async () => {
    const binsHz = range(129).map((bin) => (bin * 8000) / 256);
    function outsideOf({ kind, region, offsetSamples = 0 }, channel, samples) {
      if (!region.channels.includes(channel)) return samples;
      let lastFound = 0;
      return samples.filter((n) => {
        const holds = (hz) => isInside(region, n - offsetSamples + 0.5, hz);
        // The bin that held one sample most likely holds the next.
        if (kind === 'keep' || holds(lastFound)) return false;
        lastFound = binsHz.find(holds) ?? 0;
        return !holds(lastFound);
      });
    }
    await fc.assert(
      fc.asyncProperty(lists, async (operations) => {
        (await samplesOf(source, operations)).forEach((samples, channel) => {
          expect(samples.every(Number.isFinite)).toBe(true);
          const changed = changedSamples(channels[channel], samples);
          const outside = operations.reduce(
            (rest, each) => outsideOf(each, channel, rest),
            changed,
          );
          expect(outside).toEqual([]);
        });
      }),
      { numRuns: 30 },
    );
  });

  test('replay the same from a saved project, and give the source with all switched off', async () => {
    const identity = {
      name: 'noise.wav',
      shape: shapeOf(source),
      fingerprint: await fingerprintOf(source),
    };
    const reopened = (operations, enabled) => {
      const entries = operations.map((each) => ({ operation: each, enabled }));
      return enabledOperations(parseProject(serialiseProject({ source: identity, entries })));
    };
    await fc.assert(
      fc.asyncProperty(lists, async (operations) => {
        const [direct, saved] = [
          await samplesOf(source, operations),
          await samplesOf(source, reopened(operations, true)),
        ];
        const undone = await samplesOf(source, reopened(operations, false));
        for (const channel of [0, 1]) {
          expect(changedSamples(direct[channel], saved[channel])).toEqual([]);
          expect(changedSamples(channels[channel], undone[channel])).toEqual([]);
        }
      }),
      { numRuns: 12 },
    );
  });
});
