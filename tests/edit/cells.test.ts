import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { ruleShape, wandShape } from '../../src/edit/cells';
import { checkOperation, regionOperation } from '../../src/edit/operation';
import { regionBounds } from '../../src/edit/region';
import { CpuAnalyser } from '../../src/transform/cpu/analyser';
import { isInside } from '../support/arbitrary-edits';
import { box, edited, RATE, regionOf } from '../support/regions';
import { energy, noise, snrDb, sum, tone } from '../support/signals';

const LENGTH = 32768;
const WHOLE = { startSample: 0, endSample: LENGTH };
const settings = { size: 1024, passes: 1, coupling: { kind: 'fixed', lambda: 0 } };
const analyser = new CpuAnalyser();

function burst(hz, start, end) {
  const envelope = (n) => Math.max(0, Math.min(1, (n - start) / 800, (end - n) / 800));
  return tone(hz, LENGTH).map((value, n) => value * envelope(n));
}

async function narrowed(x, rule, action) {
  const recording = recordingOf([x], RATE);
  const all = box(0, LENGTH);
  const shape = await ruleShape(analyser, recording, regionOf(all), rule, settings);
  return edited(x, [
    regionOperation(action, regionOf(all, { mode: 'intersect', shape }), recording),
  ]);
}

test('the wand takes the note under it, and neither the next nor the one above', async () => {
  const [target, others] = [
    burst(2000, 4000, 14000),
    sum(burst(2000, 20000, 30000), burst(3000, 4000, 14000)),
  ];
  const x = sum(target, others, noise(LENGTH, 1e-5));
  const recording = recordingOf([x], RATE);
  const request = { channel: 0, sample: 9000, hz: 2030, toleranceDb: 30, span: WHOLE, settings };
  const region = regionOf(await wandShape(analyser, recording, request));
  const bounds = regionBounds(region, recording);
  expect(Math.abs(bounds.startSample - 4000)).toBeLessThan(400);
  expect(Math.abs(bounds.endSample - 14000)).toBeLessThan(400);
  const y = await edited(x, [regionOperation({ kind: 'erase' }, region, recording)]);
  expect(snrDb(others, y)).toBeGreaterThan(40);
});

test('a level tells a loud tone from a quiet one', async () => {
  const [loud, quiet] = [
    burst(1000, 0, LENGTH),
    burst(5000, 0, LENGTH).map((value) => value / 300),
  ];
  const x = sum(loud, quiet);
  const sharesLeft = async (kind) => {
    const y = await narrowed(x, { kind, levelDb: -55 }, { kind: 'erase' });
    return [loud, quiet].map(
      (part) => part.reduce((dot, value, n) => dot + value * y[n], 0) / energy(part),
    );
  };
  expect(await sharesLeft('below')).toEqual([expect.closeTo(1, 1), expect.closeTo(0, 1)]);
  expect(await sharesLeft('above')).toEqual([expect.closeTo(0, 1), expect.closeTo(1, 1)]);
});

test('λ tells a click from a tone', async () => {
  const steady = burst(1000, 0, LENGTH);
  const x = sum(steady, noise(LENGTH, 1e-4));
  x[16000] += 0.8;
  const withoutTransients = await narrowed(x, { kind: 'transient' }, { kind: 'erase' });
  expect(Math.abs(withoutTransients[16000] - steady[16000])).toBeLessThan(0.15);
  expect(snrDb(steady, withoutTransients)).toBeGreaterThan(30);
  const withoutTones = await narrowed(x, { kind: 'tonal' }, { kind: 'erase' });
  expect(withoutTones[16000]).toBeGreaterThan(0.65);
  expect(energy(withoutTones)).toBeLessThan(0.01 * energy(steady));
});

test.each([8192, 65536, 524288])(
  'over %i samples, noise is neither tonal nor transient',
  async (length) => {
    const x = sum(noise(length, 0.003), tone(3000, length, RATE, 0.02));
    x[4100] += 0.9;
    const found = async (kind) => {
      const all = regionOf(box(0, length));
      const region = regionOf(
        await ruleShape(analyser, recordingOf([x], RATE), all, { kind }, settings),
      );
      const inNoise = range(200).filter((n) => isInside(region, 5500 + 11 * n, 5000 + 77 * n));
      expect(inNoise.length).toBeLessThan(5);
      return { tone: isInside(region, 7000, 3000), click: isInside(region, 4100.5, 12000) };
    };
    expect(await found('tonal')).toEqual({ tone: true, click: false });
    expect(await found('transient')).toEqual({ tone: false, click: true });
  },
);

test('a rule on noise gives a shape that a project can hold', async () => {
  const recording = recordingOf([noise(8 * LENGTH)], RATE);
  const all = regionOf(box(0, 8 * LENGTH));
  const shape = await ruleShape(
    analyser,
    recording,
    all,
    { kind: 'above', levelDb: -43 },
    settings,
  );
  expect(shape.columns.flat().length).toBeGreaterThan(10_000);
  expect(JSON.stringify(shape).length).toBeLessThan(400_000);
  checkOperation(regionOperation({ kind: 'erase' }, regionOf(shape), recording), recording);
});
