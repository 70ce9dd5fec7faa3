// The digests are those of version 0.1.0. A project that it saved must sound the same for ever.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { regionOperation } from '../../src/edit/operation';
import { damaged, music } from '../support/discs';
import { box, edited, RATE, regionOf } from '../support/regions';

const samples = damaged(music(2), RATE, { clicks: [0, 0.4, 0.404, 1.9992], pulses: [1] });
const shape = { sampleRate: RATE, channelCount: 1, frameCount: samples.length };

const click = (startSample: number, endSample: number) =>
  ({ kind: 'click', channel: 0, startSample, endSample, strength: 30 }) as const;
const pulse = {
  ...click(44070, 46200),
  kind: 'pulse',
  burstEndSample: 44260,
  tail: { startSample: 44190, knots: [0, 0.1, 0.2, 0.25, 0.2, 0.1, -0.05, -0.1, -0.05] },
} as const;
const events = [
  click(0, 110),
  click(17610, 17750),
  click(17790, 17930),
  pulse,
  click(88130, 88200),
];

function savedHeal(startSample: number, endSample: number) {
  const { region, size, lambda } = regionOperation(
    { kind: 'erase' },
    regionOf(box(startSample, endSample)),
    shape,
  );
  return { kind: 'heal', region, size, lambda } as const;
}

test.each([
  ['repair', { kind: 'repair', events } as const, '2fb1147932bbed3c'],
  ['short heal', savedHeal(17600, 18000), 'b97633a18810921a'],
  ['long heal', savedHeal(44000, 54000), '1c9647096a64fd2b'],
])('a saved %s gives the samples that it always gave', async (_, operation, digest) => {
  const result = await edited(samples, [operation]);
  expect(createHash('sha256').update(result).digest('hex').slice(0, 16)).toBe(digest);
});
