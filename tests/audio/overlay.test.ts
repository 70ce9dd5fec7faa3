import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changeFrom, merged, NO_EDITS, withOverlay } from '../../src/audio/overlay';
import { recordingOf } from '../../src/audio/recording';
import { noise } from '../support/signals';

const LENGTH = 50_000;
const channels = [noise(LENGTH, 0.1, 1), noise(LENGTH, 0.1, 2)];
const source = recordingOf(channels, 44100);
const bytes = (samples) => Buffer.from(samples.buffer);

const patches = fc.array(
  fc.record({
    channel: fc.nat(1),
    startSample: fc.integer({ min: -100, max: LENGTH + 100 }),
    samples: fc.nat(20_000).map((length) => noise(length, 0.1, length)),
  }),
  { maxLength: 4 },
);

test('every overlay in a chain of edits reads like an array written in place', () =>
  fc.assert(
    fc.asyncProperty(fc.array(patches, { maxLength: 3 }), async (edits) => {
      const states = [{ overlay: NO_EDITS, expected: channels }];
      for (const edit of edits) {
        const { overlay, expected } = states.at(-1);
        const next = expected.map((samples) => samples.slice());
        for (const { channel, startSample, samples } of edit) {
          samples.forEach((value, n) => (next[channel][startSample + n] = value));
        }
        const change = await changeFrom(source, overlay, edit);
        states.push({ overlay: merged(overlay, change), expected: next });
      }
      for (const { overlay, expected } of states) {
        for (const channel of [0, 1]) {
          const actual = await withOverlay(source, overlay).read(channel, 0, LENGTH);
          expect(bytes(actual).equals(bytes(expected[channel]))).toBe(true);
        }
      }
    }),
    { numRuns: 25 },
  ));

test('an edit too large to keep in memory reads back the same', async () => {
  const samples = Float32Array.from({ length: 4_300_000 }, (_, n) => n);
  const silence = recordingOf([new Float32Array(samples.length)], 44100);
  const change = await changeFrom(silence, NO_EDITS, [{ channel: 0, startSample: 0, samples }]);
  expect([...change.values()].at(-1).samples).toBeInstanceOf(Blob);
  const end = await withOverlay(silence, change).read(0, samples.length - 2, 3);
  expect([...end]).toEqual([4_299_998, 4_299_999, 0]);
});
