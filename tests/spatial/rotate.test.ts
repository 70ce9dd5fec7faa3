import fc from 'fast-check';
import { expect, test } from 'vitest';
import { freeField } from '../support/scenes';
import { processed } from '../support/processes';
import { noise, snrDb } from '../support/signals';

const source = noise(64);
const wave = (azimuth, elevation, order, convention = 'ambix') =>
  freeField([source], [{ azimuth, elevation }], order, convention);
const flat = (channels) => channels.flatMap((samples) => [...samples]);
const rotated = (channels, options) => processed('rotate', channels, 48_000, options);

test.each([
  [{ yaw: 30 }, [20, 35], [50, 35]],
  [{ pitch: 25 }, [0, 10], [0, 35]],
  [{ roll: 25 }, [90, 10], [90, 35]],
  [{ roll: 180 }, [40, 10], [-40, -10]],
  [{ yaw: -70, pitch: 20, roll: -90 }, [70, -50], [-30, 0]],
])('%o takes a plane wave from %j to %j', async (angles, from, to) => {
  for (const [order, convention] of [
    [1, 'ambix'],
    [3, 'fuma'],
    [7, 'n3d'],
  ]) {
    const output = await rotated(wave(...from, order, convention), { ...angles, convention });
    expect(snrDb(flat(wave(...to, order, convention)), flat(output))).toBeGreaterThan(120);
  }
});

test('any turn keeps W bit for bit, and is undone by turning back in the other order', async () => {
  const scene = Array.from({ length: 9 }, (_, seed) => noise(64, 0.1, seed + 1));
  const angle = fc.integer({ min: -360, max: 360 });
  await fc.assert(
    fc.asyncProperty(angle, angle, angle, async (yaw, pitch, roll) => {
      let output = await rotated(scene, { yaw, pitch, roll });
      expect(output[0]).toEqual(scene[0]);
      for (const back of [{ roll: -roll }, { pitch: -pitch }, { yaw: -yaw }])
        output = await rotated(output, back);
      expect(snrDb(flat(scene), flat(output))).toBeGreaterThan(120);
    }),
    { numRuns: 10 },
  );
});

test('sound that is not a scene is refused', async () => {
  await expect(rotated([source, source], { yaw: 10 })).rejects.toThrow(/this has 2 channels/);
});
