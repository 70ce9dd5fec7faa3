import { describe, expect, test } from 'vitest';
import { recordingOfFile } from '../../src/audio/origin';
import { openAudio } from '../../src/audio/open';
import {
  aiff,
  be,
  bytes,
  caf,
  channelsOf,
  chunk,
  float64,
  fmt,
  le,
  open,
  wav,
} from '../support/audio-files';

const LEVELS = [0.5, -1, 0.25];
const S16 = [16384, -32768, 8192];
const data = chunk('data', le(2, ...S16));
const raw = (array) => Buffer.from(array.buffer);
const extensible = (mask, guid) => bytes(le(2, 22, 16), le(4, mask, 1), Buffer.from(guid, 'hex'));

async function samplesOf(contents) {
  return [...(await channelsOf(await open(contents)))[0]];
}

test.each(
  Object.entries({
    '8-bit WAV': wav(fmt({ bits: 8 }), chunk('data', le(1, 192, 0, 160))),
    '12-bit WAV': wav(fmt({ bits: 12 }), data),
    '24-bit WAV': wav(fmt({ bits: 24 }), chunk('data', le(3, 2 ** 22, -(2 ** 23), 2 ** 21))),
    '32-bit WAV': wav(fmt({ bits: 32 }), chunk('data', le(4, 2 ** 30, -(2 ** 31), 2 ** 29))),
    'float WAV': wav(fmt({ tag: 3, bits: 32 }), chunk('data', raw(Float32Array.from(LEVELS)))),
    'double WAV': wav(fmt({ tag: 3, bits: 64 }), chunk('data', raw(Float64Array.from(LEVELS)))),
    RIFX: bytes('RIFX....WAVE', fmt({ ints: be }), chunk('data', be(2, ...S16), be)),
    RF64: bytes(
      'RF64....WAVE',
      chunk('ds64', le(8, 0, 6, 3)),
      fmt(),
      'data',
      le(4, -1),
      le(2, ...S16),
      chunk('more', '..'),
    ),
    'WAV with a size of 0': wav(fmt(), 'data', le(4, 0), le(2, ...S16)),
    'WAV with the largest size': wav(fmt(), 'data', le(4, -1), le(2, ...S16)),
    'WAV with an odd chunk': wav(chunk('odd ', 'abc'), fmt(), data),
    'WAV with an unpadded odd chunk': wav('odd ', le(4, 3), 'abc', fmt(), data),
    'WAV with its format last': wav(data, fmt()),
    'WAV with a wrong frame size': wav(
      chunk('fmt ', bytes(le(2, 1, 1), le(4, 8000, 16000), le(2, 4, 16))),
      data,
    ),
    'WAV behind an ID3 tag': bytes('ID3\x04\0\0', be(4, 3), 'abc', wav(fmt(), data)),
    AIFF: aiff({ frames: 3 }, be(2, ...S16)),
    '8-bit AIFF': aiff({ frames: 3, bits: 8 }, be(1, 64, -128, 32)),
    '24-bit AIFF': aiff({ frames: 3, bits: 24 }, be(3, 2 ** 22, -(2 ** 23), 2 ** 21)),
    'little-endian AIFC': aiff({ frames: 3, type: 'sowt' }, le(2, ...S16)),
    'double AIFC': aiff({ frames: 3, type: 'fl64' }, bytes(...LEVELS.map(float64))),
    CAF: caf({}, ['data', bytes(be(4, 0), be(2, ...S16))]),
    'float CAF with no size': bytes(
      caf({ flags: 3, size: 4 }),
      'data',
      be(8, -1),
      be(4, 0),
      raw(Float32Array.from(LEVELS)),
    ),
  }),
)('reads %s', async (_name, contents) => {
  expect(await open(contents)).toMatchObject({ sampleRate: 8000, channelCount: 1, warnings: [] });
  expect(await samplesOf(contents)).toEqual(LEVELS);
});

test('expands A-law and µ-law to the levels of G.711', async () => {
  const levels = async (tag, ...codes) =>
    (await samplesOf(wav(fmt({ tag, bits: 8 }), chunk('data', le(1, ...codes))))).map(
      (level) => level * 32768,
    );
  expect(await levels(6, 0xd5, 0x55, 0xaa, 0x2a)).toEqual([8, -8, 32256, -32256]);
  expect(await levels(7, 0xff, 0xfe, 0x80, 0x00)).toEqual([0, 8, 32124, -32124]);
});

test('reads NaN and infinity as zero', async () => {
  const samples = raw(Float64Array.of(NaN, 2, -Infinity, 1e300));
  expect(await samplesOf(wav(fmt({ tag: 3, bits: 64 }), chunk('data', samples)))).toEqual([
    0, 2, 0, 0,
  ]);
});

test('opens a cut file as far as it goes, and says so', async () => {
  for (const whole of [wav(fmt(), data), aiff({ frames: 3 }, be(2, ...S16))]) {
    const file = await open(whole.subarray(0, -1));
    expect(file.frameCount).toBe(2);
    expect(file.warnings).toEqual([expect.stringMatching(/cut short.*2 of 3/)]);
  }
});

test('warns of sound beyond the size that a crashed recorder last wrote', async () => {
  const { warnings } = await open(bytes(wav(fmt(), data), Buffer.alloc(9000)));
  expect(warnings).toEqual([expect.stringContaining('9000 bytes')]);
});

describe('what a file says of itself', () => {
  test('channel layouts', async () => {
    const layoutOf = async (contents) => (await open(contents)).layout;
    const quad = (extension) => wav(fmt({ tag: 0xfffe, channels: 4, extension }), data);
    expect(await layoutOf(quad(extensible(0x33, '00001000800000aa00389b71')))).toEqual({
      mask: 0x33,
    });
    expect(await layoutOf(quad(extensible(0, '2107d3118644c8c1ca000000')))).toEqual({
      ambisonic: 'fuma',
    });
    const ambix = caf(
      { channels: 4, size: 8 },
      ['chan', be(4, (190 << 16) | 4, 0, 0)],
      ['data', be(4, 0)],
    );
    expect(await layoutOf(ambix)).toEqual({ ambisonic: 'ambix' });
  });

  test('WAV markers and regions, in UTF-8 or Windows-1252', async () => {
    const cue = (id, sample) => bytes(le(4, id, 0), 'data', le(4, 0, 0, sample));
    const labels = bytes(
      'adtl',
      chunk('labl', bytes(le(4, 7), 'caf\xe9\0')),
      chunk('labl', bytes(le(4, 9), Buffer.from('音\0'))),
      chunk('ltxt', bytes(le(4, 9, 2), 'rgn ')),
    );
    const cues = chunk('cue ', bytes(le(4, 3), cue(7, 2), cue(9, 1), cue(5, 99)));
    expect((await open(wav(fmt(), data, cues, chunk('LIST', labels)))).markers).toEqual([
      { sample: 1, length: 2, label: '音' },
      { sample: 2, label: 'café' },
    ]);
  });

  test('AIFF and CAF markers', async () => {
    const marks = bytes(be(2, 2, 1), be(4, 1), '\x02in\0', be(2, 2), be(4, 3), '\x03out');
    expect(
      (await open(aiff({ frames: 3 }, be(2, ...S16), chunk('MARK', marks, be)))).markers,
    ).toEqual([
      { sample: 1, label: 'in' },
      { sample: 3, label: 'out' },
    ]);
    const mark = bytes(be(4, 0, 1, 0), float64(2), be(4, 5, 0, 0, 0));
    const file = caf(
      {},
      ['mark', mark],
      ['strg', bytes(be(4, 1, 5), be(8, 0), 'here\0')],
      ['data', be(2, 0, 0, ...S16)],
    );
    expect((await open(file)).markers).toEqual([{ sample: 2, label: 'here' }]);
  });
});

describe('a long file', () => {
  /** `head`, then zeros up to `size`. It counts what is read. */
  function hollow(head, size, count = { bytes: 0 }, offset = 0) {
    return {
      size,
      count,
      slice: (start = 0, end = size) =>
        hollow(head, Math.max(0, Math.min(end, size) - start), count, offset + start),
      async arrayBuffer() {
        count.bytes += size;
        const contents = new Uint8Array(size);
        contents.set(head.subarray(offset, offset + size));
        return contents.buffer;
      },
    };
  }
  const head = (size) => wav(fmt({ channels: 2 }), 'data', le(4, size));

  test('opens by its header, even where the size wrapped past 4 GB', async () => {
    const contents = hollow(head(400), 44 + 400 + 2 ** 32);
    expect((await openAudio(contents)).frameCount).toBe(2 ** 30 + 100);
    expect(contents.count.bytes).toBeLessThan(100_000);
  });

  test('is fetched once for all its channels', async () => {
    const contents = hollow(head(-1), 2 ** 30);
    const recording = recordingOfFile(await openAudio(contents));
    contents.count.bytes = 0;
    await recording.read(0, 2 ** 27, 2 ** 21);
    await Promise.all([recording.read(1, 2 ** 27, 2 ** 21), recording.read(0, 2 ** 27 + 5, 9)]);
    expect(contents.count.bytes).toBe(2 ** 23);
  });

  test('is refused past the limit', async () => {
    await expect(openAudio(hollow(head(-1), 2 ** 36))).rejects.toMatchObject({
      name: 'LimitError',
    });
  });
});

test('a file survives being posted to a worker, and reads zeros beyond its ends', async () => {
  const recording = recordingOfFile(structuredClone(await open(wav(fmt(), data))));
  expect([...(await recording.read(0, -1, 5))]).toEqual([0, ...LEVELS, 0]);
});
