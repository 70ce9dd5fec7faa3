import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { indexOfLargest } from '../../src/dsp/statistics';
import { replay } from '../../src/edit/replay';
import { degreesBetween } from '../../src/spatial/harmonics';
import { sceneKind } from '../../src/spatial/operation';
import { separate } from '../../src/spatial/separation/separate';
import * as scenes from '../support/scenes';
import { snrDb } from '../support/signals';

const talkers = scenes.voices(3, 6);
const directions = scenes.directionsAround(3);

/** An operation that scales the source nearest to a direction, as it comes back from a project file. */
async function operationOn(channels, options, direction, gain) {
  const { sources, plan } = await separate(scenes.recorded(channels), options);
  const nearest = indexOfLargest(
    sources.map((source) => -degreesBetween(source.direction, direction)),
  );
  const gains = sources.map((_, index) => (index === nearest ? gain : 1));
  return v.parse(sceneKind.schema, JSON.parse(JSON.stringify({ kind: 'scene', gains, ...plan })));
}

async function applied(channels, operation) {
  return scenes.channelsOf(replay(scenes.recorded(channels), [operation]));
}

test.each(['ambix', 'fuma'])(
  'lowering a source gives the %s scene in which it was quieter',
  async (convention) => {
    const channels = scenes.freeField(talkers, directions, 2, convention);
    const operation = await operationOn(channels, { convention }, directions[0], 0.25);
    const quieter = talkers.with(
      0,
      talkers[0].map((sample) => 0.25 * sample),
    );
    const expected = scenes.freeField(quieter, directions, 2, convention);
    const result = await applied(channels, operation);
    expected.forEach((channel, index) => expect(snrDb(channel, result[index])).toBeGreaterThan(30));
    expect(sceneKind.describe(operation)).toMatch(/^Lower source \d by 12 dB$/);
  },
);

test('blocks without the source are left bit for bit', async () => {
  const [first, second] = scenes.voices(2, 24);
  const channels = scenes.withNoise(
    scenes.freeField([first, second.fill(0, 0, 14 * scenes.RATE)], directions.slice(0, 2), 1),
  );
  const operation = await operationOn(channels, {}, directions[1], 0);
  const [{ startSample }] = sceneKind.step(operation, scenes.recorded(channels)).rendering.blocks;
  const [w] = await applied(channels, operation);
  expect(startSample).toBeGreaterThan(11 * scenes.RATE);
  expect(snrDb(channels[0].subarray(0, startSample), w)).toBe(Infinity);
  expect(snrDb(first, w)).toBeGreaterThan(30);
});

describe('in a room', async () => {
  const channels = scenes.withNoise(scenes.room(talkers, directions, 1));
  const operation = await operationOn(channels, { method: 'auxiva' }, directions[0], 0);

  test('a removed source drops in every channel, and the others stay', async () => {
    const result = await applied(channels, operation);
    const changesDb = channels.map((channel, index) => {
      const [before, after] = [channel, result[index]].map((signal) =>
        scenes.energiesIn(signal, talkers),
      );
      return after.map((energy, source) => 10 * Math.log10(energy / before[source]));
    });
    for (const [removed, ...kept] of changesDb) {
      expect(removed).toBeLessThan(-9);
      expect(Math.max(...kept.map(Math.abs))).toBeLessThan(1.5);
    }
  });

  test('the operation takes under 300 bytes a second', () => {
    expect(JSON.stringify(operation).length).toBeLessThan(300 * 6);
  });

  test('it is refused on a recording that it does not fit', () => {
    const shape = { sampleRate: scenes.RATE, channelCount: 4, frameCount: channels[0].length };
    const [block] = operation.blocks;
    const check = (change, other) => () =>
      sceneKind.check({ ...operation, ...change }, { ...shape, ...other });
    expect(check({}, { frameCount: 1000 })).toThrow('do not fit');
    expect(check({}, { channelCount: 2 })).toThrow('AmbiX has');
    expect(check({ gains: [0] })).toThrow('do not fit');
    expect(check({ blocks: [block, block] })).toThrow('do not fit');
    expect(check({ blocks: [{ ...block, frameSize: 128 }] })).toThrow('do not fit');
  });
});
