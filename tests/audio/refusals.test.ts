import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BurinError } from '../../src/core/errors';
import {
  aiff,
  be,
  bytes,
  caf,
  channelsOf,
  chunk,
  exported,
  fixture,
  fmt,
  le,
  open,
  wav,
} from '../support/audio-files';

const data = chunk('data', le(2, 1, 2, 3, 4, 5, 6));

test.each([
  ['nothing', '', 'InputError', /empty/],
  ['text', 'Dear Sir,\r\n', 'InputError', /text, not an audio file/],
  ['a picture', bytes('\x89PNG\r\n\x1a\n'), 'InputError', /picture/],
  ['zeros', Buffer.alloc(999), 'InputError', /not an audio file/],
  ['WavPack', 'wvpk....', 'InputError', /cannot read WavPack. Convert/],
  ['GSM in WAV', wav(fmt({ tag: 0x31 }), data), 'InputError', /GSM/],
  ['AC-3 in MP4', fixture('ac3.m4a'), 'InputError', /AC-3/],
  ['MACE in AIFC', aiff({ frames: 1, type: 'MAC3' }, '..'), 'InputError', /MAC3/],
  ['half a header', wav(fmt(), data).subarray(0, 30), 'InputError', /incomplete/],
  ['no channels', wav(fmt({ channels: 0 }), data), 'InputError', /no channels/],
  ['no rate', wav(fmt({ rate: 0 }), data), 'InputError', /0 Hz/],
  ['too many channels', wav(fmt({ channels: 257 }), data), 'LimitError', /257 channels/],
  ['too high a rate', wav(fmt({ rate: 1e7 }), data), 'LimitError', /10000000 Hz/],
  [
    'too many chunks',
    wav(Buffer.concat(Array(10_001).fill(chunk('none', '')))),
    'LimitError',
    /chunks/,
  ],
])('refuses %s', async (_what, contents, name, message) => {
  await expect(open(contents)).rejects.toMatchObject({
    name,
    message: expect.stringMatching(message),
  });
});

/** Overwrites a few bytes near the start, where the headers are, and may cut the end off. */
function mutationsOf(original) {
  const place = fc.nat(Math.min(original.length, 900) - 1);
  const patch = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 2 }),
    fc.constantFrom(be(4, -1), be(4, 0), be(4, 2 ** 31 - 1)),
  );
  const patches = fc.array(fc.tuple(place, patch), { minLength: 1, maxLength: 3 });
  return fc
    .tuple(patches, fc.option(fc.nat(original.length), { freq: 2, nil: undefined }))
    .map(([changes, end]) => {
      const contents = Buffer.from(original);
      for (const [at, values] of changes)
        contents.set(values.subarray(0, contents.length - at), at);
      return contents.subarray(0, end);
    });
}

async function openOrRefuse(contents) {
  try {
    return await open(contents);
  } catch (error) {
    expect(error).toBeInstanceOf(BurinError);
  }
}

const cues = chunk('cue ', le(4, 1, 1, 0, 0, 0, 0, 2));
const RUNS = Number(process.env.MUTATIONS ?? 1);

test.each([
  [
    'WAV',
    300,
    wav(
      fmt({ channels: 2 }),
      cues,
      chunk('LIST', bytes('adtl', chunk('labl', le(4, 1, 65)))),
      data,
    ),
  ],
  ['AIFC', 200, aiff({ frames: 2, type: 'sowt' }, '....', chunk('MARK', be(2, 1, 1, 0, 1, 0), be))],
  [
    'CAF',
    200,
    caf({}, ['chan', be(4, 0, 0, 0)], ['strg', be(4, 1, 1, 0, 0, 65)], ['data', be(4, 0, 1)]),
  ],
  ...[
    'ima.wav',
    'microsoft.wav',
    'ima.aifc',
    'alac-24.m4a',
    'alac-surround.caf',
    'flac.mka',
    'pcm.mov',
    'mono.mp3',
    'opus.opus',
  ].map((name) => [name, 25, fixture(name)]),
  ['aac.m4a', 10, fixture('aac.m4a')],
])('mutated %s is refused by name, or opens and exports', async (_name, runs, original) => {
  const property = fc.asyncProperty(mutationsOf(original), async (contents) => {
    const file = await openOrRefuse(contents);
    if (!file) return;
    expect(file.frameCount * file.channelCount).toBeLessThan(100 * original.length);
    expect(await channelsOf(await open((await exported(file)).contents))).toEqual(
      await channelsOf(file),
    );
  });
  await fc.assert(property, { numRuns: runs * RUNS });
});

test('mutated FLAC gives the right samples, a warning, or a refusal', async () => {
  const original = bytes(fixture('deep.flac'));
  const right = await channelsOf(await open(original));
  const property = fc.asyncProperty(mutationsOf(original), async (contents) => {
    const file = await openOrRefuse(contents);
    if (file?.warnings.length === 0) expect(await channelsOf(file)).toEqual(right);
  });
  await fc.assert(property, { numRuns: 100 * RUNS });
});
