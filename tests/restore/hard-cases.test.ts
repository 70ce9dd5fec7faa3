import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { gaussian, seededRandom } from '../../src/dsp/random';
import { detect, detectDamage, repair } from '../../src/library';
import { templateAt } from '../../src/restore/matching/by-template';
import { addClick, addPulse, music } from '../support/discs';
import { noise, snrDb, sum } from '../support/signals';

const RATE = 44100;
const clean = music(2);
const of = (samples, rate = RATE) => recordingOf([samples], rate);
const holds = (events) => (at) =>
  events.some(({ startSample, endSample }) => at >= startSample && at < endSample);
const withClicks = (samples, places, height, rate = RATE) =>
  places.reduce((into, at, index) => addClick(into, rate, at, height(index)), samples.slice());

async function gainDb(whole, samples, events, rate = RATE) {
  const result = await (await repair(of(samples, rate), events)).read(0, 0, samples.length);
  return snrDb(whole, result) - snrDb(whole, samples);
}

describe('clicks that are close together', () => {
  test.each([3, 5, 10])('ticks %i ms apart are all found', async (ms) => {
    const places = range(60).map((tick) => 30000 + Math.floor((tick * ms * RATE) / 1000));
    const samples = clean.slice();
    for (const at of places) samples[at] += 0.3;
    const events = await detect(of(samples));
    expect(events).toHaveLength(60);
    expect(places.every(holds(events))).toBe(true);
    expect(await gainDb(clean, samples, events)).toBeGreaterThan(35);
  });

  test('a cluster of six is all found', async () => {
    const places = [30000, 30190, 30520, 30700, 31130, 31390];
    const samples = withClicks(clean, places, (index) => (index % 2 ? 0.3 : -0.2));
    const events = await detect(of(samples));
    expect(places.every(holds(events))).toBe(true);
    expect(await gainDb(clean, samples, events)).toBeGreaterThan(20);
  });

  test.each([55, 110, 220])('the edges of a %i Hz sawtooth are no clicks', async (hz) => {
    const saw = noise(RATE, 1e-4).map(
      (hiss, n) => hiss + 0.6 * (((n * hz) / RATE + 0.5) % 1) - 0.3,
    );
    expect(await detect(of(saw))).toEqual([]);
  });
});

test('a burst too long to repair is listed, and no part of it is counted as a click', async () => {
  const samples = clean.slice();
  samples.set(sum(clean.subarray(30000, 31300), noise(1300, 0.2, 5)), 30000);
  const { defects, unrepairable } = await detectDamage(of(samples));
  expect(defects).toEqual([]);
  expect(
    unrepairable.map((one) => [one.kind, one.startSample / 1000, one.endSample / 1000]),
  ).toEqual([['burst', expect.closeTo(30, 0), expect.closeTo(31.3, 0)]]);
});

test('in speech, a lip smack is damage only if asked, and a disc’s click always is', async () => {
  const syllables = noise(4 * RATE, 1e-4).map((hiss, n) => {
    const t = n / RATE;
    const vowel = range(12).reduce(
      (x, k) => x + Math.sin(2 * Math.PI * 130 * (k + 1) * t) / (k + 1),
      0,
    );
    return hiss + 0.15 * 10 ** (Math.sin(2 * Math.PI * 3 * t) - 1) * vowel;
  });
  const [smack, click] = [1.25, 2.25].map((seconds) => Math.round(seconds * RATE));
  const ringing = (n) => Math.exp(-n / 14) + 0.15 * Math.exp(-n / 100);
  noise(600, 0.004, 3).forEach((value, n) => (syllables[smack + n] += value * ringing(n)));
  const recording = of(addClick(syllables, RATE, click, 0.2));
  expect([smack + 1, click].map(holds(await detect(recording)))).toEqual([false, true]);
  const all = await detect(recording, { mouthClicks: true });
  expect(all.map(({ mouth }) => mouth)).toEqual([true, undefined]);
});

describe('matched filters', () => {
  const rate = 22050;
  const hissy = sum(music(12, rate), noise(12 * rate, 0.003));
  const fading = (count) => (index) => 0.4 * 0.06 ** (index / (count - 1));

  test.each([78.26, 45])('a scratch at %d rpm is followed to where it fades', async (rpm) => {
    const random = seededRandom(2);
    const places = range(Math.floor((11.5 * rpm) / 60)).map((turn) =>
      Math.round((0.3 + (turn * 60) / rpm) * rate + 4 * gaussian(random)),
    );
    const samples = withClicks(hissy, places, fading(places.length), rate);
    const events = await detect(of(samples, rate));
    expect(events.map(({ recurrence }) => recurrence)).toEqual(
      places.map(() => ({ group: 1, rpm: expect.closeTo(rpm, 1) })),
    );
    const result = await (await repair(of(samples, rate), events)).read(0, 0, samples.length);
    const faint = (x) => x.subarray(places.at(-2) - 50, places.at(-2) + 100);
    const fall = snrDb(faint(hissy), faint(result)) - snrDb(faint(hissy), faint(samples));
    expect(fall).toBeGreaterThan(10);
  });

  const scattered = [0.5, 1.55, 2.1, 4.4, 6.05, 9.3].map((seconds) => Math.round(seconds * rate));

  test('clicks at no disc’s period are no scratch', async () => {
    const events = await detect(
      of(
        withClicks(hissy, scattered, () => 0.3, rate),
        rate,
      ),
    );
    expect(events.map(({ recurrence }) => recurrence)).toEqual(scattered.map(() => undefined));
  });

  test('a template from one side finds the faint clicks of another, and nothing else', async () => {
    const sideA = of(
      withClicks(hissy, [rate], () => 0.4, rate),
      rate,
    );
    const templates = [await templateAt(sideA, rate + 100, 'Side A')];
    const samples = withClicks(hissy, scattered, (index) => (index % 2 ? 0.03 : -0.03), rate);
    expect((await detect(of(samples, rate))).length).toBeLessThan(2);
    const events = await detect(of(samples, rate), { templates });
    expect(events.map(({ template }) => template)).toEqual(scattered.map(() => 'Side A'));
    expect(await gainDb(hissy, samples, events, rate)).toBeGreaterThan(10);
    await expect(detect(of(clean), { templates })).rejects.toThrow(/22050 Hz.*44100 Hz/);
    await expect(templateAt(sideA, 3 * rate, 'None')).rejects.toThrow(/No click or pulse/);
  });

  test('a long pulse is a template too, at any rate', async () => {
    const templates = [await templateAt(of(addPulse(clean.slice(), RATE, RATE)), RATE, 'Thump')];
    const samples = addPulse(music(2, rate, 4), rate, 15000, 0.3);
    const events = await detect(of(samples, rate), { templates });
    expect(events.map(({ kind, template }) => [kind, template])).toEqual([['pulse', 'Thump']]);
  });
});
