import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gainToDb } from '../../src/core/numbers';
import { ADAPTIVE_RULES } from '../../src/transform/analysis';
import { HeldStrips } from '../../src/transform/cpu/held-strips';
import { KeptStage } from '../../src/transform/cpu/kept-stage';
import { readSource } from '../../src/transform/cpu/read-source';
import { stripRows } from '../../src/transform/cpu/strip-rows';
import { nearestPeak } from '../../src/transform/nearest-peak';
import { stripOf } from '../../src/transform/strips';
import { fullFrequencyAxis, rowEdges } from '../../src/view/frequency-axis';
import { Pace } from '../../src/view/pace';
import { tone } from '../support/signals';
import { adaptive, fixed, MIXTURE, mono, requestOf } from './analysis-cases';

const edges = rowEdges(fullFrequencyAxis('mel', 44100), 40, 44100);
const couplings = fc.oneof(
  fc.constantFrom(0, 0.1, 0.5, 0.9).map(fixed),
  fc
    .tuple(fc.constantFrom(...ADAPTIVE_RULES), fc.constantFrom(-1, 0, 1))
    .map((pair) => adaptive(...pair)),
);

test('whatever came before, a strip made from its kept stage is the strip made afresh', () => {
  const steps = fc.array(fc.tuple(couplings, fc.constantFrom(1, 1, 8), fc.constantFrom(1, 2, 2)), {
    minLength: 6,
  });
  return fc.assert(
    fc.asyncProperty(fc.nat(9), fc.boolean(), steps, async (zoom, isSingle, steps) => {
      const request = requestOf({
        size: 256,
        columns: 32,
        samplesPerColumn: 2 ** zoom,
        singleFrameOrigin: isSingle ? 0 : undefined,
      });
      const source = await readSource(mono(MIXTURE), request);
      const kept = new KeptStage();
      for (const [coupling, stride, passes] of steps) {
        const strip = stripOf(request, { ...request, coupling, passes }, stride);
        expect(stripRows(source, strip, edges, kept).join()).toBe(
          stripRows(source, strip, edges).join(),
        );
      }
    }),
  );
});

test('a worker lets go of the strips that are not in use, and says so', async () => {
  const settings = requestOf({ columns: 8 });
  const source = await readSource(mono(MIXTURE), settings);
  const held = new HeldStrips();
  const rows = (id, given) => held.rows({ id, settings, edges, source: given }, 0, [2]);
  const [cells] = [1, 2, 3].map((id) => rows(id, source));
  expect([rows(1), rows(2)]).toEqual([undefined, cells]);
});

test('the pace takes the least stride that fits, and one slow frame does not change it', () => {
  const pace = new Pace(1);
  const stride = () => pace.strideWithin(10, (stride) => 100 / stride);
  expect(stride()).toBe(16);
  for (const ms of [5, 5, 500]) pace.record(100, ms);
  expect(stride()).toBe(1);
  expect(pace.firstWithin(10, [90, 90, 90], (work) => work)).toHaveLength(2);
});

test('the nearest peak is a sine’s own frequency and level, from wherever on its skirt', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1000, max: 200000 }),
      fc.integer({ min: -50, max: 50 }),
      async (tenths, off) => {
        const hz = tenths / 10;
        const place = { channel: 0, sample: 3000, size: 4096, lowHz: hz + off, highHz: hz + off };
        const peak = await nearestPeak(mono(tone(hz, 6000, 44100, 0.1)), place);
        expect(peak.hz).toBeCloseTo(hz, 1);
        expect(Math.abs(gainToDb(peak.magnitude) + 20)).toBeLessThan(0.01);
      },
    ),
  ));
