import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordingOf, shapeOf } from '../../src/audio/recording';
import { BurinError } from '../../src/core/errors';
import { fingerprintOf } from '../../src/edit/fingerprint';
import {
  checkProjectSource,
  enabledOperations,
  parseProject,
  serialiseProject,
} from '../../src/edit/project';
import { replay } from '../../src/edit/replay';
import { CHANNELS, SAMPLE_RATE } from '../fixtures/version-1';
import { wavChannels } from '../support/plain-wav';
import { peakErrorDb } from '../support/regions';

const text = readFileSync('tests/fixtures/version-1.burin.json', 'utf8');
const recording = recordingOf(CHANNELS, SAMPLE_RATE);
const project = parseProject(text);

async function sourceOf(other, name = 'other.wav') {
  return { name, shape: shapeOf(other), fingerprint: await fingerprintOf(other) };
}

async function soundOf(operations) {
  const result = replay(recording, operations);
  return Promise.all([0, 1].map((channel) => result.read(channel, 0, recording.frameCount)));
}

describe('a version-1 project', () => {
  test('still knows its recording, and sounds as it did', async () => {
    expect(new Set(project.entries.map(({ operation }) => operation.kind)).size).toBe(9);
    checkProjectSource(project, await sourceOf(recording));
    const expected = wavChannels(readFileSync('tests/fixtures/version-1.wav'));
    const actual = await soundOf(enabledOperations(project));
    for (const channel of [0, 1]) {
      expect(peakErrorDb(expected[channel], actual[channel])).toBeLessThan(-90);
    }
  });

  test('is written as it was read, as version 2', () => {
    expect(JSON.parse(serialiseProject(project))).toEqual({ ...JSON.parse(text), version: 2 });
  });

  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['Windows line ends', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
  ])('opens with %s', (_, bytes) => expect(parseProject(bytes)).toEqual(project));
});

test.each([
  ['nothing', ' \n', /is empty/],
  ['half a file', text.slice(0, 900), /damaged or is not JSON/],
  ['a recording', readFileSync('tests/fixtures/version-1.wav'), /not UTF-8 or UTF-16/],
  ['other JSON', '{"name": "burin"}', /not a Burin project/],
  [
    'a newer version',
    text.replace('"version": 1', '"version": 3, "new": 0'),
    /version 3, from a newer/,
  ],
  ['an unknown operation', text.replace('"heal"', '"polish"'), /entries\.5\.operation\.kind/],
  ['a misspelt field', text.replace('"featherHz"', '"featherHertz"'), /region\.featherHertz/],
  [
    'a number as text',
    text.replace(/"gainDb": ?-12/, '"gainDb":"-12"'),
    /entries\.1\.operation\.gainDb/,
  ],
  [
    'a channel too many',
    text.replace(/"channels": ?\[1\]/, '"channels":[2]'),
    /operation 1 .* no channel 3/,
  ],
  ['endless nesting', '['.repeat(1e6), /nests more than/],
  ['a huge file', new Uint8Array(65 * 2 ** 20), /larger than 64 MB/],
])('%s is refused with the cause', (_, content, cause) => {
  expect(() => parseProject(content)).toThrow(cause);
});

test('any one value replaced is refused with a message, or replays to finite sound', async () => {
  const pathsIn = (value, path = []) =>
    typeof value === 'object'
      ? [path, ...Object.keys(value).flatMap((key) => pathsIn(value[key], [...path, key]))]
      : [path];
  const { entries, ...rest } = JSON.parse(text);
  const places = entries.flatMap((entry) =>
    pathsIn(entry)
      .slice(1)
      .map((path) => ({ entry, path })),
  );
  const values = [undefined, null, '', true, [], {}, -1, 0, 0.5, 1, 11999, 1e6, -1e12, 1e12, 1e300];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...places),
      fc.constantFrom(...values),
      async ({ entry, path }, value) => {
        const changed = structuredClone(entry);
        path.slice(0, -1).reduce((part, key) => part[key], changed)[path.at(-1)] = value;
        const open = async () =>
          soundOf(enabledOperations(parseProject(JSON.stringify({ ...rest, entries: [changed] }))));
        await open().then(
          (sound) => expect(sound.every((samples) => samples.every(Number.isFinite))).toBe(true),
          (error) => expect(error).toBeInstanceOf(BurinError),
        );
      },
    ),
    { numRuns: 300, unbiased: true },
  );
});

describe('another recording', () => {
  test('is told by its shape', async () => {
    const other = await sourceOf(recordingOf([CHANNELS[0]], 44100));
    expect(() => checkProjectSource(project, other)).toThrow(
      /"chords.wav".*2 channels.*"other.wav".*44100 Hz, 1 channel\./,
    );
  });

  test('is told by one changed sample', async () => {
    const other = await sourceOf(
      recordingOf([CHANNELS[0], CHANNELS[1].with(7001, 0.5)], SAMPLE_RATE),
    );
    expect(() => checkProjectSource(project, other)).toThrow(/same length but other samples/);
  });

  test('of ten hours is told by half a percent of it, reading far less', async () => {
    const frameCount = 36000 * 48000;
    let samplesRead = 0;
    const lasting = (isLoud) => ({
      ...{ sampleRate: 48000, channelCount: 2, frameCount },
      async read(_, start, length) {
        samplesRead += length;
        return new Float32Array(length).fill(isLoud(start / frameCount) ? 0.5 : 0);
      },
    });
    const silent = await fingerprintOf(lasting(() => false));
    expect(samplesRead).toBeLessThanOrEqual(2 ** 23);
    expect(await fingerprintOf(lasting((share) => share > 0.7 && share < 0.705))).not.toBe(silent);
  });
});
