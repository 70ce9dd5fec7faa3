// Ordinary files that take more than their headers' word to read rightly.
import { describe, expect, test } from 'vitest';
import { recordingOfFile } from '../../src/audio/origin';
import { recordingOf, shapeOf } from '../../src/audio/recording';
import { digestOf, fingerprintOf } from '../../src/edit/fingerprint';
import { parseProject, serialiseProject } from '../../src/edit/project';
import { applyProject } from '../../src/library';
import {
  aiff,
  be,
  bytes,
  channelsOf,
  chunk,
  dataOf,
  fixture,
  fmt,
  le,
  open,
} from '../support/audio-files';
import { sweep, wav, written } from '../support/audio-files';

const SWEEP = sweep(0, 4001);

function worstError(found, right) {
  expect(found.length).toBe(right.length);
  return found.reduce((worst, value, n) => Math.max(worst, Math.abs(value - right[n])), 0);
}

const monoOf = async (file) => (await channelsOf(file))[0];
const silence = (length) => Array(length).fill(0);

test.each([
  ['flac.oga', 'Ogg', 2 ** -15],
  ['sony.w64', 'Wave64', 2 ** -7],
  ['sun.au', 'AU', 0.016],
])('%s opens', async (name, container, tolerance) => {
  const file = await open(fixture(name));
  expect([file.container, file.warnings]).toEqual([container, []]);
  expect(worstError((await monoOf(file)).subarray(0, 4001), SWEEP)).toBeLessThanOrEqual(tolerance);
});

test('Opus opens with the longest packets', async () => {
  const file = await open(fixture('long-packets.opus'));
  expect(file.warnings).toEqual([]);
  const inner = (samples) => samples.subarray(500, -500);
  expect(worstError(inner(await monoOf(file)), inner(sweep(0, 12003, 48000)))).toBeLessThan(0.04);
});

test('the links of a chained Ogg file follow one another, at markers', async () => {
  const link = await monoOf(await open(fixture('opus.opus')));
  const file = await open(bytes(fixture('opus.opus'), fixture('opus.opus')));
  expect(worstError(await monoOf(file), [...link, ...link])).toBe(0);
  expect(file.markers.map(({ sample }) => sample)).toEqual([0, link.length]);
});

test('MP3 that goes from mono to stereo opens as stereo', async () => {
  const stereo = recordingOf(
    [0, 1].map((c) => Float32Array.from(sweep(c, 4001))),
    16000,
  );
  const { contents } = await written(stereo, { container: 'mp3' });
  const [left, right] = await channelsOf(await open(bytes(fixture('mono.mp3'), contents)));
  expect(right.subarray(0, 4001)).toEqual(left.subarray(0, 4001));
  expect(worstError(left.subarray(0, 4001), SWEEP)).toBeLessThan(0.2);
  expect(worstError(left.subarray(4001), right.subarray(4001))).toBeGreaterThan(0.5);
});

describe('a video', () => {
  test('whose sound starts late is kept in sync, and says that it has another track', async () => {
    const file = await open(fixture('video.mkv'));
    expect(worstError(await monoOf(file), [...silence(8000), ...SWEEP])).toBeLessThan(1e-4);
    expect(file.warnings.join()).toMatch(/2 sound tracks.*0.500 s after the picture/);
    expect(file.tracks.names[1]).toContain('Boom');
  });

  test('has silence where sound is missing, to within its clock’s millisecond', async () => {
    const file = await open(fixture('video.mkv'), { track: 1 });
    const gap = file.frameCount - 4001;
    expect(Math.abs(gap - 4000)).toBeLessThanOrEqual(16);
    const right = [...SWEEP.subarray(0, 2000), ...silence(gap), ...SWEEP.subarray(2000)];
    expect(worstError(await monoOf(file), right)).toBeLessThan(1e-4);
    expect(file.warnings).toEqual([expect.stringContaining('missing at 0:00.125')]);
  });

  test('refuses a track that it lacks', async () => {
    await expect(open(fixture('video.mkv'), { track: 2 })).rejects.toThrow(/no track 3/);
  });
});

test('an edit list keeps only its part', async () => {
  const contents = Buffer.from(fixture('alac-24.m4a'));
  // 100 ms, from sample 1,000.
  be(4, 100, 1000).copy(contents, contents.indexOf('elst') + 12);
  expect(worstError(await monoOf(await open(contents)), SWEEP.subarray(1000, 2600))).toBeLessThan(
    1e-6,
  );
});

describe('a header that does not know where the sound ends', () => {
  const sound = Buffer.alloc(10_000, le(2, 1000, -2000, 3000));
  const info = chunk('LIST', bytes('INFO', chunk('INAM', 'Take 1\0')));
  const counting = (size, ...rest) => wav(fmt(), 'data', le(4, size), sound, ...rest);

  test('is overruled by the sound that follows, with a note', async () => {
    const shortAiff = bytes(aiff({ frames: 50 }, sound.subarray(0, 100)), sound.subarray(100));
    for (const contents of [counting(100), counting(100, info), shortAiff]) {
      const { frameCount, warnings } = await open(contents);
      expect([frameCount, warnings]).toEqual([5000, [expect.stringContaining('only 50 samples')]]);
    }
  });

  test('does not make sound of the tags at the end', async () => {
    expect(await open(counting(0, info))).toMatchObject({
      frameCount: 5000,
      tags: { title: 'Take 1' },
    });
  });

  test('still serves a project that was made when Burin took its word', async () => {
    const then = recordingOfFile(await open(wav(fmt(), chunk('data', sound.subarray(0, 100)))));
    const source = {
      name: 'take.wav',
      shape: shapeOf(then),
      fingerprint: await fingerprintOf(then),
    };
    const text = JSON.stringify({ format: 'burin-project', version: 1, source, entries: [] });
    const file = await open(counting(100));
    const replayed = await applyProject(recordingOfFile(file), parseProject(text));
    expect(dataOf((await written(replayed, { source: file })).contents)).toEqual(
      sound.subarray(0, 100),
    );
  });
});

test('a project tells a long recording from an export that differs in one sample', async () => {
  const long = (spike) => ({
    sampleRate: 48000,
    channelCount: 1,
    frameCount: 2 ** 24 + 1,
    async read(_, start, length) {
      return new Float32Array(length).fill(
        spike,
        Math.max(0, 50_000 - start),
        Math.max(0, 50_001 - start),
      );
    },
  });
  const fingerprint = await fingerprintOf(long(1));
  expect(await fingerprintOf(long(0))).toBe(fingerprint);
  const source = {
    name: 'a.wav',
    shape: shapeOf(long(1)),
    fingerprint,
    digest: await digestOf(long(1)),
  };
  const project = parseProject(serialiseProject({ source, entries: [] }));
  await applyProject(long(1), project);
  await expect(applyProject(long(0), project)).rejects.toThrow(/as an edited export would/);
});
