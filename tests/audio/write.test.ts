import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordingOfFile } from '../../src/audio/origin';
import { npyHeader } from '../../src/audio/npy';
import { copyOverlap, excerptOf, recordingOf } from '../../src/audio/recording';
import { writeAudio } from '../../src/audio/write';
import { seededRandom } from '../../src/dsp/random';
import {
  aiff,
  be,
  bytes,
  channelsOf,
  chunk,
  chunksOf,
  dataOf,
  exported,
  fixture,
  fmt,
  le,
  open,
  wav,
  written,
} from '../support/audio-files';
import { energy, noise, sum, tone } from '../support/signals';

function randomBytes(length) {
  const random = seededRandom(length);
  return Buffer.from(Uint8Array.from({ length }, () => 256 * random()));
}

async function patched(source, patch) {
  const recording = recordingOfFile(source);
  async function read(channel, start, length) {
    const samples = await recording.read(channel, start, length);
    if (channel === patch.channel) copyOverlap(patch.samples, patch.startSample, samples, start);
    return samples;
  }
  return { ...recording, read };
}

describe('untouched samples', () => {
  const doubles = Buffer.from(Float64Array.from(noise(6000), (sample) => sample / 3).buffer);

  test.each([
    ['u8', 1, 8, randomBytes(6000)],
    ['s16', 1, 16, randomBytes(12000)],
    ['s24', 1, 24, randomBytes(18000)],
    ['s32', 1, 32, bytes(le(4, 2 ** 31 - 1), randomBytes(23996))],
    ['f32', 3, 32, Buffer.from(noise(6000, 2).fill(-0, 0, 1).buffer)],
    ['f64', 3, 64, doubles],
    ['alaw', 6, 8, randomBytes(6000)],
    ['ulaw', 7, 8, randomBytes(6000)],
  ])('stay bit-identical beside an edit in %s', async (_format, tag, bits, samples) => {
    const source = await open(wav(fmt({ tag, bits, channels: 2 }), chunk('data', samples)));
    const edited = await patched(source, {
      channel: 1,
      startSample: 700,
      samples: Float32Array.of(0.3),
    });
    const { contents, clippedSamples, warnings } = await written(edited, { source });
    const [start, end] = [(1401 * bits) / 8, (1402 * bits) / 8];
    const after = dataOf(contents);
    expect(
      bytes(after.subarray(0, start), samples.subarray(start, end), after.subarray(end)).equals(
        samples,
      ),
    ).toBe(true);
    expect((await channelsOf(await open(contents)))[1][700]).toBeCloseTo(0.3, 1);
    expect([clippedSamples, warnings]).toEqual([0, []]);
  });

  test('stay exact in an excerpt of a 32-bit file', async () => {
    const samples = randomBytes(400);
    const source = await open(
      wav(fmt({ bits: 32 }), chunk('bext', 'gone'), chunk('data', samples)),
    );
    const excerpt = excerptOf(recordingOfFile(source), { startSample: 10, endSample: 30 });
    const { contents } = await written(excerpt, { source, sourceStartSample: 10 });
    expect(contents).toEqual(wav(fmt({ bits: 32 }), chunk('data', samples.subarray(40, 120))));
  });

  test.each([
    ['f32', true],
    ['s24', true],
    ['f64', false],
  ])('of 32-bit sound written as %s warn: %s', async (sampleFormat, warns) => {
    const { warnings } = await exported(await open(fixture('deep.flac')), { sampleFormat });
    expect(warnings.some((warning) => warning.includes('not bit-identical'))).toBe(warns);
  });
});

describe('changed samples', () => {
  test('get triangular dither: no bias, and an error power of a quarter step squared', async () => {
    for (const steps of [0.1, 0.5]) {
      const level = new Float32Array(40000).fill(steps / 32768);
      const { contents } = await written(recordingOf([level], 8000), { sampleFormat: 's16' });
      const errors = (await channelsOf(await open(contents)))[0].map(
        (sample) => sample * 32768 - steps,
      );
      expect(errors.reduce((total, error) => total + error) / errors.length).toBeCloseTo(0, 1.7);
      expect(energy(errors) / errors.length).toBeCloseTo(0.25, 1.7);
    }
  });

  test('clip and are counted, and silence stays silent', async () => {
    const recording = recordingOf([Float32Array.of(1.5, -7, 1e30, -1, 0, NaN)], 8000);
    const { contents, clippedSamples, warnings } = await written(recording, {
      sampleFormat: 's16',
    });
    expect(dataOf(contents)).toEqual(le(2, 32767, -32768, 32767, -32768, 0, 0));
    expect([clippedSamples, warnings]).toEqual([3, [expect.stringContaining('NaN')]]);
  });
});

describe('WAV', () => {
  test('keeps every chunk in its place, and the channel mask', async () => {
    const extension = bytes(
      le(2, 22, 24),
      le(4, 0x7, 1),
      Buffer.from('00001000800000aa00389b71', 'hex'),
    );
    const original = wav(
      fmt({ tag: 0xfffe, channels: 3, bits: 24, extension }),
      chunk('bext', randomBytes(603)),
      chunk('iXML', '<BWFXML/>'),
      chunk('data', randomBytes(27)),
      chunk('cue ', le(4, 1, 1, 0, 0, 0, 0, 2)),
      chunk('LIST', bytes('INFO', chunk('INAM', 'Take\0'))),
      chunk('Mine', randomBytes(300_001)),
    );
    const source = await open(original);
    expect((await exported(source)).contents.equals(original)).toBe(true);
    const { warnings } = await exported(source, { container: 'flac' });
    expect(warnings).toEqual([
      expect.stringContaining('bext, iXML, Mine'),
      expect.stringContaining('markers'),
    ]);
  });

  test('takes markers from another container', async () => {
    const source = await open(
      aiff({ frames: 2 }, '....', chunk('MARK', bytes(be(2, 1, 1, 0, 1), '\x03hit'), be)),
    );
    expect((await open((await exported(source)).contents)).markers).toEqual([
      { sample: 1, label: 'hit' },
    ]);
  });

  test('can be marked as B-format', async () => {
    const recording = recordingOf(Array(4).fill(tone(100, 9)), 8000);
    const { contents } = await written(recording, { layout: { ambisonic: 'fuma' } });
    expect(chunksOf(contents)[0][1].toString('hex', 24)).toBe('030000002107d3118644c8c1ca000000');
  });

  test('becomes RF64 past 4 GB', async () => {
    const frameCount = 2 ** 30 + 5;
    const parts = [];
    const sink = { write: async (part) => void parts.push(part) };
    const recording = {
      sampleRate: 48000,
      channelCount: 2,
      frameCount,
      read: () => Promise.reject(new Error('Enough')),
    };
    await expect(
      writeAudio(recording, sink, { container: 'wav', sampleFormat: 's16' }),
    ).rejects.toThrow('Enough');
    const ds64 = chunk(
      'ds64',
      bytes(le(8, 4 * frameCount + 72, 4 * frameCount, frameCount), le(4, 0)),
    );
    expect(bytes(...parts)).toEqual(
      bytes('RF64', le(4, -1), 'WAVE', ds64, fmt({ channels: 2, rate: 48000 }), 'data', le(4, -1)),
    );
  });
});

describe('FLAC', () => {
  test('returns any sound exactly, at any rate and depth, with the right MD5 sum', async () => {
    const cases = fc.record({
      rate: fc.oneof(
        fc.constantFrom(8000, 44100, 50000, 352800),
        fc.integer({ min: 1, max: 2 ** 20 - 1 }),
      ),
      bits: fc.constantFrom(16, 24, 32),
      channels: fc.constantFrom(1, 2, 2, 5),
      length: fc.constantFrom(0, 1, 33, 4096, 4608, 9001),
      loudness: fc.constantFrom(0, 1e-4, 0.1, 9),
      wastedBits: fc.constantFrom(0, 8),
    });
    const property = fc.asyncProperty(
      cases,
      async ({ rate, bits, channels, length, loudness, wastedBits }) => {
        const scale = 2 ** (bits - wastedBits - 1);
        const levels = sum(
          tone(50, length * channels, 44100, loudness),
          noise(length * channels, loudness / 9),
        );
        const samples = Buffer.alloc((levels.length * bits) / 8);
        levels.forEach((level, n) =>
          samples.writeIntLE(
            Math.max(-scale, Math.min(scale - 1, Math.round(level * scale))) * 2 ** wastedBits,
            (n * bits) / 8,
            bits / 8,
          ),
        );
        const flac = await exported(
          await open(wav(fmt({ rate, bits, channels }), chunk('data', samples))),
          { container: 'flac' },
        );
        expect(flac.contents.subarray(26, 42)).toEqual(createHash('md5').update(samples).digest());
        const file = await open(flac.contents);
        expect(file).toMatchObject({ sampleRate: rate, channelCount: channels, warnings: [] });
        expect(dataOf((await exported(file)).contents).equals(samples)).toBe(true);
      },
    );
    await fc.assert(property, { numRuns: 60 });
  });

  test('is about as small as the reference encoder makes it', async () => {
    const reference = fixture('deep.flac');
    const { contents } = await exported(await open(reference), { container: 'flac' });
    const padding = 4096;
    expect(contents.length - padding).toBeLessThan(1.3 * reference.length);
  });

  test('numbers its frames rightly in a long file', async () => {
    const recording = recordingOf([new Float32Array(2100 * 4096)], 8000);
    const { contents } = await written(recording, {
      container: 'flac',
      sampleFormat: 's8',
    });
    expect(await open(contents)).toMatchObject({ frameCount: recording.frameCount, warnings: [] });
  });

  test('keeps tags and pictures', async () => {
    const block = (type, body) => bytes(be(1, type), be(3, body.length), body);
    const kept = bytes(
      block(4, bytes(le(4, 1), 'x', le(4, 1, 9), 'TITLE=Air')),
      block(6, randomBytes(999)),
    );
    const plain = fixture('stereo.flac');
    const framesStart = plain.indexOf(be(2, 0xfff8), 42);
    const source = await open(
      bytes(plain.subarray(0, 42), kept, block(0x81, ''), plain.subarray(framesStart)),
    );
    const { contents, warnings } = await exported(source, { container: 'flac' });
    expect([contents.subarray(42, 42 + kept.length), warnings]).toEqual([kept, []]);
    expect((await exported(source)).warnings).toEqual([
      expect.stringContaining('left out: picture'),
    ]);
  });

  test('keeps a channel mask', async () => {
    const recording = recordingOf(Array(4).fill(tone(100, 9)), 8000);
    const { contents } = await written(recording, { container: 'flac', layout: { mask: 0x107 } });
    expect((await open(contents)).layout).toEqual({ mask: 0x107 });
  });

  test('refuses what it cannot hold', async () => {
    const recording = recordingOf(Array(9).fill(tone(100, 9)), 8000);
    await expect(written(recording, { container: 'flac' })).rejects.toThrow(/at most 8 channels/);
    await expect(
      written(recordingOf([tone(100, 9)], 8000), { container: 'flac', sampleFormat: 'f32' }),
    ).rejects.toThrow(/floating/);
  });
});

test('an array’s header is as NumPy writes it', () => {
  const header = "{'descr': '<f4', 'fortran_order': False, 'shape': (1, 2), }".padEnd(117);
  expect(Buffer.from(npyHeader('float32', [1, 2]))).toEqual(
    bytes('\x93NUMPY\x01\x00v\x00', `${header}\n`),
  );
});
