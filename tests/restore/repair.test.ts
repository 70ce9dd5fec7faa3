import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { blocksOf } from '../../src/core/span';
import { detect, repair } from '../../src/library';
import { audacityLabels, eventsCsv, reported } from '../../src/restore/report';
import { addClick, addKick, addPulse, damaged, music } from '../support/discs';
import { changedSamples } from '../support/regions';
import { snrDb } from '../support/signals';

const RATE = 44100;

async function repaired(samples, rate) {
  const recording = recordingOf([samples], rate);
  const events = await detect(recording);
  const result = await (await repair(recording, events)).read(0, 0, samples.length);
  return { recording, events, result };
}

async function gainDb(clean, samples, rate) {
  return snrDb(clean, (await repaired(samples, rate)).result) - snrDb(clean, samples);
}

test.each([8000, 44100, 192000])('repair comes close to the clean sound at %i Hz', async (rate) => {
  const clean = music(2, rate);
  expect(
    await gainDb(clean, damaged(clean, rate, { clicks: [0.4, 0.9, 1.5] }), rate),
  ).toBeGreaterThan(25);
  expect(await gainDb(clean, damaged(clean, rate, { pulses: [0.4, 1.2] }), rate)).toBeGreaterThan(
    20,
  );
});

test.each([
  ['overlapping pulses', { pulses: [1, 1.08] }],
  ['a click in a pulse’s tail', { pulses: [1], clicks: [1.05] }],
  ['a pulse that the end cuts short', { pulses: [1.92] }],
  ['clicks at both ends', { clicks: [0, 1.9992] }],
])('%s', async (_, defects) => {
  const clean = music(3).slice(RATE / 2, -RATE / 2);
  expect(await gainDb(clean, damaged(clean, RATE, defects), RATE)).toBeGreaterThan(10);
});

test('a kick drum that starts with a click is not taken for its tail', async () => {
  const clean = music(3);
  for (const at of [0.7, 1, 1.3, 1.6]) addKick(clean, RATE, at * RATE);
  const samples = damaged(clean, RATE, { clicks: [1.3] });
  const { events } = await repaired(samples, RATE);
  expect(events.map(({ kind }) => kind)).toEqual(['click']);
});

test('only the events’ samples change, whether kept as an edit or streamed', async () => {
  const rate = 16000;
  const clean = music(10, rate);
  const places = (most) => fc.array(fc.nat(clean.length - 1), { minLength: 1, maxLength: most });
  const property = fc.asyncProperty(places(30), places(3), async (clicks, pulses) => {
    const samples = clean.slice();
    for (const at of clicks) addClick(samples, rate, at);
    for (const at of pulses) addPulse(samples, rate, at);
    const { recording, events, result } = await repaired(samples, rate);
    const isInEvent = (n) => events.some((event) => n >= event.startSample && n < event.endSample);
    expect(changedSamples(samples, result).filter((n) => !isInEvent(n))).toEqual([]);
    expect(snrDb(clean, result)).toBeGreaterThanOrEqual(snrDb(clean, samples));

    const stream = await repair(recording, events);
    const streamed = new Float32Array(samples.length);
    for (const block of blocksOf({ startSample: 0, endSample: samples.length }, 7001)) {
      const length = block.endSample - block.startSample;
      streamed.set(await stream.read(0, block.startSample, length), block.startSample);
    }
    expect(changedSamples(result, streamed)).toEqual([]);
  });
  await fc.assert(property, { numRuns: 12 });
});

const click = { kind: 'click', channel: 0, startSample: 441, endSample: 500, strength: 20 };

test.each([
  [/channel 2, which the recording lacks/, [{ ...click, channel: 1 }]],
  [/past the end/, [{ ...click, endSample: RATE + 1 }]],
  [/too long for a click/, [{ ...click, endSample: 9000 }]],
  [/overlaps the one before/, [click, { ...click, startSample: 450 }]],
])('events that do not fit are refused: %s', async (cause, events) => {
  await expect(repair(recordingOf([music(1)], RATE), events)).rejects.toThrow(cause);
});

test('reports count channels from 1, and labels are in seconds', () => {
  const events = [reported(click, true)];
  expect(eventsCsv(events, RATE).split('\n')[1]).toBe('click,1,441,500,0.010000,0.011338,20,true');
  expect(audacityLabels(events, RATE)).toBe('0.010000\t0.011338\tdoubtful click, channel 1\n');
});
