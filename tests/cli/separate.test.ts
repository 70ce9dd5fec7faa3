import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openInput, writeOutput } from '../../src/cli/files';
import { ARRAY_PRESETS } from '../../src/spatial/array/presets';
import { degreesBetween } from '../../src/spatial/harmonics';
import { burin, scratchFolder } from '../support/command';
import * as scenes from '../support/scenes';
import { snrDb } from '../support/signals';

const scratch = scratchFolder();
const { path } = scratch;
const [loud, quiet] = scenes
  .voices(2, 5)
  .map((voice, index) => voice.map((sample) => sample * (2 - index)));
const directions = [
  { azimuth: 30, elevation: 10 },
  { azimuth: -100, elevation: -20 },
];
const sceneOf = (convention) => scenes.freeField([loud, quiet], directions, 1, convention);
const write = (name, channels, layout) =>
  writeOutput(path(name), scenes.recorded(channels), { layout });
const read = async (name) => scenes.channelsOf((await openInput(path(name))).recording);

function separated(input, folder, ...flags) {
  const { status, stdout, stderr } = burin(
    'separate',
    path(input),
    '-o',
    path(folder),
    '--json',
    ...flags,
  );
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

beforeAll(async () => {
  const tetrahedral = ARRAY_PRESETS.get('tetrahedral');
  await write('ambix.wav', sceneOf('ambix'));
  await write('fuma.amb', sceneOf('fuma'), { ambisonic: 'fuma' });
  await write(
    'a-format.wav',
    scenes.withNoise(scenes.microphoneSignals([loud, quiet], directions, tetrahedral)),
  );
  writeFileSync(path('array.json'), JSON.stringify(tetrahedral));
});
afterAll(scratch.remove);

test('separate writes a stem for each source, and says what it assumed and chose', async () => {
  const { sources, stderr } = separated('ambix.wav', 'new/stems');
  expect(sources).toEqual(
    directions.map((direction, index) => ({
      file: `source-${index + 1}.wav`,
      ...direction,
      confidence: 1,
    })),
  );
  expect(stderr).toMatch(/taken for AmbiX[^]*Found 2 sources with FastICA/);
  expect(snrDb(quiet, (await read('new/stems/source-2.wav'))[0])).toBeGreaterThan(30);
});

test('a B-format file needs no flag, and stays FuMa without one of its sources', async () => {
  const { convention, sources, stderr } = separated('fuma.amb', 'fuma', '--without', '1');
  expect({ convention, sources }).toMatchObject({ convention: 'fuma', sources: directions });
  expect(stderr).not.toContain('taken for');
  expect((await openInput(path('fuma/scene.wav'))).file.layout.ambisonic).toBe('fuma');
  const [w] = await read('fuma/scene.wav');
  expect(
    snrDb(
      quiet.map((sample) => sample * Math.SQRT1_2),
      w,
    ),
  ).toBeGreaterThan(25);
});

test('without a convention there are no directions', () => {
  const { sources } = separated('ambix.wav', 'plain', '--convention', 'none', '--narrow-band');
  expect(sources).toMatchObject([{ azimuth: null, elevation: null }, { azimuth: null }]);
});

test('a failure is one line, and leaves nothing behind', async () => {
  await write('mono.wav', [loud]);
  await write(
    'zeros.wav',
    sceneOf('ambix').map((channel) => channel.fill(0)),
  );
  for (const [input, cause, ...flags] of [
    ['mono.wav', 'is mono'],
    ['zeros.wav', 'is silent'],
    ['ambix.wav', '--without takes a whole number from 1 to 2', '--without', '3'],
  ]) {
    const { status, stderr } = burin('separate', path(input), '-o', path('failed'), ...flags);
    expect(status).toBe(1);
    expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(cause)]);
    expect(existsSync(path('failed'))).toBe(false);
  }
});

test('an input that has the name of a stem is not overwritten', async () => {
  mkdirSync(path('own'));
  await write('own/source-2.wav', sceneOf('ambix'));
  const before = readFileSync(path('own/source-2.wav'));
  expect(burin('separate', path('own/source-2.wav'), '-o', path('own')).stderr).toContain(
    'never overwritten',
  );
  expect(readdirSync(path('own'))).toEqual(['source-2.wav']);
  expect(readFileSync(path('own/source-2.wav')).equals(before)).toBe(true);
});

test('encode turns A-format into a file whose sources are where they were', async () => {
  const encode = (array, output) =>
    burin('encode', path('a-format.wav'), '--array', array, '-o', path(output));
  expect(encode('tetrahedral', 'b.amb').status).toBe(0);
  const { convention, sources } = separated('b.amb', 'encoded');
  expect(convention).toBe('fuma');
  expect(sources).toHaveLength(2);
  directions.forEach((direction, index) =>
    expect(degreesBetween(direction, sources[index])).toBeLessThan(4),
  );

  expect(encode(path('array.json'), 'again.amb').status).toBe(0);
  expect(readFileSync(path('again.amb')).equals(readFileSync(path('b.amb')))).toBe(true);
  expect(encode('octahedral', 'none.wav').stderr).toContain([...ARRAY_PRESETS.keys()].join(', '));
  expect(encode('dual-sphere-24', 'none.wav').stderr).toContain('24 microphones');
  expect(existsSync(path('none.wav'))).toBe(false);
});
