import { describe, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { range } from '../../src/core/numbers';
import { indexOfLargest } from '../../src/dsp/statistics';
import { processes } from '../../src/library-processes';
import { ARRAY_PRESETS } from '../../src/spatial/array/presets';
import { demoScene } from '../../src/app/demos/ambisonic-scene';
import { degreesBetween } from '../../src/spatial/harmonics';
import { separate } from '../../src/spatial/separation/separate';
import { narrowBand, stemsOf } from '../../src/spatial/separation/stems';
import { centreOf } from '../../src/spatial/sphere-map';
import * as scenes from '../support/scenes';
import { noise, snrDb, sum, tone } from '../support/signals';

const { RATE, freeField, recorded, room, withNoise } = scenes;
const talkers = scenes.voices(8, 6);
const three = { talkers: talkers.slice(0, 3), directions: scenes.directionsAround(3) };
const dry = withNoise(freeField(three.talkers, three.directions, 1));
const reverberant = withNoise(room(three.talkers, three.directions, 1));

async function separated(channels, options = {}) {
  const separation = await separate(recorded(channels), options);
  return { ...separation, stems: await scenes.channelsOf(stemsOf(recorded(channels), separation)) };
}

const score = (result, sources, directions) =>
  scenes.scoreOf(result, result.stems, sources, directions);

describe('in a free field', () => {
  test('eight talkers are found from 24 microphones, and the ninth component is dropped', async () => {
    const [array, directions] = [ARRAY_PRESETS.get('dual-sphere-24'), scenes.directionsAround(8)];
    const microphones = recorded(
      withNoise(scenes.microphoneSignals(talkers, directions, array, 2)),
    );
    const scene = recorded(
      await scenes.channelsOf(await processes.encode(microphones, { array, distance: 2 })),
    );
    const separation = await separate(scene, { method: 'fastica' });
    const stems = await scenes.channelsOf(narrowBand(stemsOf(scene, separation)));
    const { meanSirDb, worstDegrees } = scenes.scoreOf(separation, stems, talkers, directions);
    expect(stems).toHaveLength(8);
    expect(worstDegrees).toBeLessThan(2);
    expect(meanSirDb).toBeGreaterThan(25);
  });

  test.each([1, 3])(
    'FastICA is chosen at order %i, and each stem is its source as W hears it',
    async (order) => {
      const result = await separated(withNoise(freeField(three.talkers, three.directions, order)));
      expect(result).toMatchObject({ method: 'fastica', warnings: [], sources: { length: 3 } });
      expect(score(result, three.talkers, three.directions).worstDegrees).toBeLessThan(1.5);
      for (const talker of three.talkers) {
        expect(Math.max(...result.stems.map((stem) => snrDb(talker, stem)))).toBeGreaterThan(28);
      }
    },
  );

  test('AmbiX, FuMa and N3D give the same directions, and a wrong one gives a warning', async () => {
    const inConvention = (convention) =>
      recorded(freeField(three.talkers, three.directions, 2, convention));
    const directionsIn = async (convention) =>
      (await separate(inConvention(convention), { convention })).sources.map(
        ({ direction }) => direction,
      );
    const expected = await directionsIn('ambix');
    expect(expected).toHaveLength(3);
    expect(await directionsIn('fuma')).toEqual(expected);
    expect(await directionsIn('n3d')).toEqual(expected);
    await expect(
      separate(inConvention('n3d')).then(({ warnings }) => warnings.join()),
    ).resolves.toContain('suggest N3D rather than AmbiX');
  });

  test('a run repeats exactly', async () => {
    expect(await separate(recorded(dry), { seed: 5 })).toEqual(
      await separate(recorded(dry), { seed: 5 }),
    );
  });

  test('the beamformer finds the directions, and separates far less well', async () => {
    const { meanSirDb, worstDegrees } = score(
      await separated(dry, { method: 'beam' }),
      three.talkers,
      three.directions,
    );
    expect(worstDegrees).toBeLessThan(4);
    expect(meanSirDb).toBeGreaterThan(8);
    expect(meanSirDb).toBeLessThan(25);
  });

  test('steady noise from one direction is a source, and the map peaks there', async () => {
    const sources = [talkers[0], noise(talkers[0].length, 0.1)];
    const result = await separated(withNoise(freeField(sources, three.directions.slice(0, 2), 1)));
    expect(result.sources).toHaveLength(2);
    expect(degreesBetween(result.sources[0].direction, three.directions[1])).toBeLessThan(1.5);
    expect(
      degreesBetween(centreOf(indexOfLargest(result.energy)), three.directions[1]),
    ).toBeLessThan(5);
  });

  test('the demo scene comes apart into its three sources', async () => {
    const { channels, sampleRate } = demoScene();
    const { sources, warnings } = await separate(recordingOf(channels, sampleRate));
    const azimuths = sources.map(({ direction }) => direction.azimuth).sort((a, b) => a - b);
    expect(azimuths).toEqual([-95, 20, 125]);
    expect(warnings).toEqual([]);
  });
});

describe('in a room', () => {
  test('AuxIVA is chosen, and counts the talkers', async () => {
    const result = await separated(reverberant);
    const { meanSirDb, worstDegrees } = score(result, three.talkers, three.directions);
    expect(result).toMatchObject({ method: 'auxiva', sources: { length: 3 } });
    expect(meanSirDb).toBeGreaterThan(16);
    expect(worstDegrees).toBeLessThan(5);
  });

  test.each(['ambix', 'none'])(
    "one talker's reverberation is not a second source (%s)",
    async (convention) => {
      const alone = recorded(withNoise(room([talkers[0]], [three.directions[0]], 1)));
      expect((await separate(alone, { convention })).sources).toHaveLength(1);
    },
  );

  test('the number of sources can be set', async () => {
    expect(
      (await separate(recorded(reverberant), { method: 'auxiva', sourceCount: 2 })).sources,
    ).toHaveLength(2);
  });
});

describe('without directions', () => {
  const two = talkers.slice(0, 2);

  test('panned stereo comes apart, each source from its louder side', async () => {
    const result = await separated(
      scenes.mixed(two, [
        [1, 0],
        [0.3, 0.5],
      ]),
    );
    expect(result.sources).toMatchObject([
      { direction: undefined, channel: 0 },
      { direction: undefined, channel: 1 },
    ]);
    expect(snrDb(two[0], result.stems[0])).toBeGreaterThan(30);
    expect(
      snrDb(
        two[1].map((sample) => 0.5 * sample),
        result.stems[1],
      ),
    ).toBeGreaterThan(30);
  });

  test('spaced microphones come apart with AuxIVA', async () => {
    const delayed = (signal, lag) => signal.map((_, n) => 0.8 * (signal[n - lag] ?? 0));
    const result = await separated(
      withNoise([sum(two[0], delayed(two[1], 9)), sum(delayed(two[0], 14), two[1])]),
    );
    expect(result).toMatchObject({ method: 'auxiva', sources: { length: 2 } });
    expect(score(result, two).meanSirDb).toBeGreaterThan(20);
  });
});

describe('a long recording', () => {
  // The third talker is silent until the second block, and is then the loudest.
  const long = scenes.voices(3, 21, 2);
  long[2] = long[2].map((sample, n) => (n < 11 * RATE ? 0 : 2 * sample));
  const channels = withNoise(freeField(long, three.directions, 1));

  test.each([
    ['fastica', 'ambix', 25],
    ['fastica', 'none', 25],
    ['auxiva', 'ambix', 12],
  ])(
    'keeps each source in one stem across the join (%s, %s)',
    async (method, convention, leastDb) => {
      const { plan, sources, stems } = await separated(channels, { method, convention });
      expect(plan.blocks).toHaveLength(2);
      expect(stems).toHaveLength(3);
      const join = [plan.blocks[1].startSample - RATE, plan.blocks[0].endSample + RATE];
      expect(sources.map(({ channel }) => channel)).toEqual([0, 0, 0]);
      for (const talker of long) {
        const stem = stems[indexOfLargest(stems.map((candidate) => snrDb(talker, candidate)))];
        expect(snrDb(talker, stem)).toBeGreaterThan(leastDb);
        expect(snrDb(talker.subarray(...join), stem.subarray(...join))).toBeGreaterThan(leastDb);
      }
    },
  );

  test('reports progress in order, and stops when cancelled', async () => {
    const [fractions, controller] = [[], new AbortController()];
    const onProgress = (fraction) =>
      fractions.push(fraction) && fraction > 0.5 && controller.abort();
    await expect(
      separate(recorded(channels), {}, { signal: controller.signal, onProgress }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeLessThan(1);
  });
});

describe('bad input', () => {
  const [w, y, z, x] = dry;
  const silence = new Float32Array(w.length);
  const hiss = range(4).map((seed) => noise(3 * RATE, 0.1, seed));

  test.each([
    ['mono', [w], {}, 'is mono'],
    ['silence', [silence, silence], {}, 'is silent'],
    [
      'a short clip',
      dry.map((channel) => channel.slice(0, RATE / 2)),
      {},
      'too short to separate: it lasts 0.5 s',
    ],
    [
      'dual mono',
      [w, w.map((sample) => -0.5 * sample)],
      {},
      'Channel 2 duplicates channel 1. That leaves one',
    ],
    ['one live side', [silence, w], {}, 'Channel 1 is silent. That leaves one'],
    [
      'a dead Ambisonic channel',
      [w, silence, z, x],
      {},
      'Channel 2 is silent, so directions would be wrong',
    ],
    [
      'a doubled Ambisonic channel',
      [w, y, z, y],
      {},
      'Channel 4 duplicates channel 2, so directions',
    ],
    ['NaN', [w, y.with(5, NaN)], {}, 'not numbers'],
    ['diffuse noise', hiss, {}, 'No distinct source'],
    ['diffuse noise with FastICA', hiss, { method: 'fastica' }, 'No distinct source'],
    ['noise and a count', hiss, { method: 'auxiva', sourceCount: 2 }, 'No distinct source'],
    ['stereo noise', hiss.slice(2), {}, 'No distinct source'],
    ['too many sources', dry, { sourceCount: 5 }, '1 to 4 sources, not 5'],
    ['too many channels', range(36).map(() => w), {}, 'up to 25'],
    ['a convention on stereo', [w, y], { convention: 'fuma' }, 'FuMa has 4, 9 or 16 channels'],
    ['a beam on stereo', [w, y], { method: 'beam' }, 'needs an Ambisonic recording'],
  ])('%s is refused by name', async (_, channels, options, message) => {
    await expect(separate(recorded(channels), options)).rejects.toThrow(message);
  });

  test('a run that does not converge says so', async () => {
    const echoes = withNoise(room([talkers[0].slice(0, 2 * RATE)], [three.directions[0]], 3, 1));
    await expect(separate(recorded(echoes), { method: 'fastica' })).rejects.toThrow(
      'FastICA did not converge',
    );
  });

  test('a missing height channel, or a spare silent one, is only a warning', async () => {
    const flat = freeField(
      three.talkers,
      three.directions.map(({ azimuth }) => ({ azimuth, elevation: 0 })),
      2,
    );
    expect(await separate(recorded(flat))).toMatchObject({
      sources: { length: 3 },
      warnings: [expect.stringContaining('on the horizon')],
    });
    expect(await separate(recorded([...dry, silence]))).toMatchObject({
      sources: { length: 3 },
      warnings: [expect.stringContaining('Channel 5 is silent')],
    });
  });

  test.each(['fastica', 'auxiva'])(
    'pure tones and digital silence give finite stems (%s)',
    async (method) => {
      const bursts = [500, 1300].map((hz, index) =>
        tone(hz, 21 * RATE, RATE)
          .fill(0, 0, index * RATE)
          .fill(0, (index + 1) * RATE),
      );
      const { stems, sources } = await separated(
        freeField(bursts, three.directions.slice(0, 2), 1),
        { method },
      );
      expect(sources.map(({ confidence }) => confidence >= 0 && confidence <= 1)).toEqual([
        true,
        true,
      ]);
      expect(stems.every((stem) => stem.every(Number.isFinite))).toBe(true);
    },
  );
});
