import { describe, expect, test } from 'vitest';
import { range } from '../../src/core/numbers';
import { dot } from '../../src/dsp/statistics';
import { microphonesOf, parseArray } from '../../src/spatial/array/description';
import { processes } from '../../src/library-processes';
import { ARRAY_PRESETS } from '../../src/spatial/array/presets';
import {
  degreeCountAt,
  legendre,
  modeStrengths,
  nearFieldGains,
} from '../../src/spatial/array/radial';
import { unitVector } from '../../src/spatial/harmonics';
import { channelsOf, microphoneSignals, RATE, recorded, waveGains } from '../support/scenes';
import { noise, snrDb, tone } from '../support/signals';

const TETRAHEDRAL = ARRAY_PRESETS.get('tetrahedral');
const DUAL_SPHERE = ARRAY_PRESETS.get('dual-sphere-24');
const FROM = { azimuth: 40, elevation: -25 };

/** The complex signal of a microphone at x radians from the centre. */
function pickedUp(pattern, x, rigidX, cosine) {
  const count = degreeCountAt(x);
  const strengths = modeStrengths({ radius: x, pattern }, rigidX, 1, count);
  const weights = legendre(count, cosine).map((value, l) => (2 * l + 1) * value);
  return [0, 1].map((part) =>
    dot(
      strengths.map((strength) => strength[part]),
      weights,
    ),
  );
}

describe('mode strengths', () => {
  test.each([0.01, 1, Math.PI, 20, 200])('sum to a plane wave in the open, at kr = %f', (x) => {
    for (const cosine of [1, 0.3, -0.8]) {
      const wave = (gain) =>
        [Math.cos, Math.sin].map((part) => expect.closeTo(gain * part(x * cosine), 2));
      expect(pickedUp('omni', x, 0, cosine)).toEqual(wave(1));
      expect(pickedUp('cardioid', x, 0, cosine)).toEqual(wave((1 + cosine) / 2));
    }
  });

  test("show a rigid sphere's longer path in the bass, and doubled pressure in the treble", () => {
    expect(pickedUp('omni', 0.01, 0.01, 1)[1]).toBeCloseTo(1.5 * 0.01, 4);
    expect(Math.hypot(...pickedUp('omni', 60, 60, 1))).toBeCloseTo(2, 1);
  });

  test('leave no velocity at a rigid surface', () => {
    const pressure = pickedUp('omni', 3, 3, 0.4);
    expect(pickedUp('cardioid', 3, 3, 0.4)).toEqual(
      pressure.map((part) => expect.closeTo(part / 2, 6)),
    );
  });

  test('give a point source its true delay and level', () => {
    const [x, far, cosine] = [2, 9, 0.6];
    const path = Math.sqrt(x * x + far * far - 2 * x * far * cosine);
    const [strengths, gains] = [
      modeStrengths({ radius: x, pattern: 'omni' }, 0, 1, 14),
      nearFieldGains(14, far),
    ];
    const weights = legendre(14, cosine).map((value, l) => (2 * l + 1) * value);
    const re = dot(
      strengths.map(([a, b], l) => a * gains[l][0] - b * gains[l][1]),
      weights,
    );
    expect(re).toBeCloseTo((far / path) * Math.cos(far - path), 6);
  });
});

describe('encoding', () => {
  const middle = (channels) => channels.flatMap((channel) => [...channel.subarray(1000, 3000)]);
  const ideal = (hz, order, convention) =>
    waveGains(order, FROM, convention).map((gain) => tone(hz, 4000, RATE, 0.2 * gain));

  test.each(['ambix', 'fuma', 'n3d'])(
    'turns A-format into %s, with no delay',
    async (convention) => {
      const capsules = microphonesOf(TETRAHEDRAL).map((microphone) => {
        const cosine = dot(unitVector(microphone), unitVector(FROM));
        const lead = (microphone.radius * cosine) / 343;
        return Float32Array.from(
          range(4000),
          (n) => 0.1 * (1 + cosine) * Math.sin(2 * Math.PI * 200 * (n / RATE + lead)),
        );
      });
      const encoded = await channelsOf(await processes.encode(recorded(capsules), { convention }));
      expect(snrDb(middle(ideal(200, 1, convention)), middle(encoded))).toBeGreaterThan(28);
    },
  );

  test.each([
    [400, Infinity],
    [1200, Infinity],
    [3000, Infinity],
    [400, 1],
  ])('gives second order from 24 microphones at %i Hz and %f m', async (hz, distance) => {
    const signals = microphoneSignals([tone(hz, 4000, RATE)], [FROM], DUAL_SPHERE, distance);
    const encoded = await channelsOf(
      await processes.encode(recorded(signals), {
        array: 'dual-sphere-24',
        ...(distance < Infinity && { distance }),
      }),
    );
    expect(snrDb(middle(ideal(hz, 2, 'ambix')), middle(encoded))).toBeGreaterThan(20);
  });

  test('reads the same in pieces as whole', async () => {
    const encoded = await processes.encode(
      recorded(range(4).map((seed) => noise(5000, 0.1, seed))),
    );
    const whole = await encoded.read(2, 0, 5000);
    expect(snrDb(whole.subarray(1234, 2000), await encoded.read(2, 1234, 766))).toBeGreaterThan(
      120,
    );
    expect(await encoded.read(2, 5000, 3)).toEqual(new Float32Array(3));
  });

  test('names what does not fit', async () => {
    const four = recorded(range(4).map(() => noise(100)));
    const ring = {
      spheres: [
        {
          ...TETRAHEDRAL.spheres[0],
          microphones: range(4).map((n) => ({ azimuth: 90 * n, elevation: 0 })),
        },
      ],
    };
    const encoding = (options) => expect(processes.encode(four, options)).rejects;
    await encoding({ array: DUAL_SPHERE }).toThrow(/24 microphones.*4 channels/);
    await encoding({ order: 2 }).toThrow('up to order 1');
    await encoding({ distance: 0.01 }).toThrow('not outside the array');
    await encoding({ array: ring }).toThrow('one plane');
  });
});

describe('an array file', () => {
  const [sphere] = TETRAHEDRAL.spheres;
  const parse =
    (...spheres) =>
    () =>
      parseArray(JSON.stringify({ spheres }));

  test('may have a byte-order mark and CRLF', () => {
    const text = `\ufeff${JSON.stringify(DUAL_SPHERE, null, 2).replaceAll('\n', '\r\n')}`;
    expect(microphonesOf(parseArray(new TextEncoder().encode(text)))).toHaveLength(24);
  });

  test('is refused with the field at fault', () => {
    expect(parse({ ...sphere, radius: 42 })).toThrow(/spheres.0.radius.*metres/);
    expect(parse({ ...sphere, pattern: 'shotgun' })).toThrow('spheres.0.pattern');
    expect(parse({ ...sphere, microphones: sphere.microphones.slice(1) })).toThrow('4 to 64');
    expect(parse(sphere, { ...sphere, radius: 0.1, baffle: 'rigid' })).toThrow('inside the rigid');
  });
});
