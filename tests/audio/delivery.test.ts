import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CONTAINERS } from '../../src/audio/file-types';
import { recordingOfFile, withOrigin } from '../../src/audio/origin';
import { unedited } from '../../src/audio/follow';
import { recordingOf } from '../../src/audio/recording';
import { coverOf } from '../../src/audio/tags/pictures';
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
} from '../support/audio-files';
import { le, open, sweep, wav, written } from '../support/audio-files';

const LOSSY = ['mp3', 'm4a', 'ogg', 'opus'];

function sweeps(channelCount, length, rate) {
  const channels = Array.from({ length: channelCount }, (_, c) =>
    Float32Array.from(sweep(c, length, rate)),
  );
  return recordingOf(channels, rate);
}

function snrDb(right, found) {
  const power = (values) => values.reduce((sum, value) => sum + value * value, 0);
  return 10 * Math.log10(power(right) / power(right.map((value, n) => value - found[n])));
}

describe.each(LOSSY)('%s', (container) => {
  test.each([
    [2, 70001, 48000, 48000],
    [1, 3001, 8000, container === 'opus' ? 48000 : 8000],
    [2, 30000, 192000, container === 'ogg' ? 96000 : 48000],
  ])(
    'has the length and timing of %i channels of %i samples at %i Hz',
    async (count, length, rate, fileRate) => {
      const { contents, warnings } = await written(sweeps(count, length, rate), { container });
      const file = await open(contents);
      const frameCount = Math.round((length * fileRate) / rate);
      expect(file).toMatchObject({
        frameCount,
        sampleRate: fileRate,
        channelCount: count,
        warnings: [],
      });
      expect(warnings.length).toBe(Number(fileRate !== rate && container !== 'opus'));
      for (const [channel, samples] of (await channelsOf(file)).entries()) {
        const right = sweep(channel, frameCount, fileRate).subarray(1, -1);
        const [early, inTime, late] = [0, 1, 2].map((lag) => snrDb(right, samples.subarray(lag)));
        expect(inTime).toBeGreaterThan(Math.max(early, late, 15));
      }
    },
  );

  test('holds a single sample', async () => {
    const { contents } = await written(sweeps(1, 1, 48000), { container });
    expect((await open(contents)).frameCount).toBe(1);
  });

  test('grows with the bit rate, and counts what is over full scale', async () => {
    const noise = Float32Array.from({ length: 48000 }, (_, n) => (n ? Math.sin(n * n) / 4 : 2));
    const [low, high] = await Promise.all(
      [48, 160].map((bitrate) => written(recordingOf([noise], 48000), { container, bitrate })),
    );
    expect(high.contents.length).toBeGreaterThan(2 * low.contents.length);
    expect(low.clippedSamples).toBe(1);
  });

  test('refuses what it cannot hold', async () => {
    await expect(written(sweeps(3, 9, 48000), { container })).rejects.toThrow(/mono or stereo/);
    await expect(written(sweeps(1, 9, 48000), { container, bitrate: 7 })).rejects.toThrow(
      /kbit.s, not 7/,
    );
  });
});

describe('tags', () => {
  const text = {
    title: 'Träumerei 夢 🎹',
    artist: 'A=B; "C"',
    album: 'Side\none',
    track: '3/12',
    date: '1959-08-17',
    comment: '</b> plain',
  };
  // Long enough to span Ogg pages, and with bytes that look like MPEG frames.
  const picture = bytes('\x89PNG', Buffer.alloc(70_000, Buffer.of(0xff, 0xfb, 0, 1, 2)));

  test('and the cover cross through every format in turn', async () => {
    const tags = { ...text, cover: await coverOf(new Blob([picture])) };
    let file = await open((await written(sweeps(1, 2000, 48000), { tags })).contents);
    for (const container of [...CONTAINERS, 'flac', 'wav']) {
      const { contents, warnings } = await exported(file, { container });
      file = await open(contents);
      const { cover, ...rest } = file.tags;
      expect([container, rest, file.otherTags]).toEqual([container, text, []]);
      expect(Buffer.from(await cover.arrayBuffer()).equals(picture)).toBe(true);
      expect(warnings.join()).not.toContain('tags');
    }
  });

  test.each(['wav', 'flac'])('of %s are changed and removed one by one', async (container) => {
    const tags = { ...text, cover: await coverOf(new Blob([picture])) };
    const file = await open((await written(sweeps(1, 9, 8000), { container, tags })).contents);
    const changes = { title: 'New', artist: '', cover: null };
    const { artist, ...kept } = { ...text, title: 'New' };
    const { contents } = await exported(file, { container, tags: changes });
    expect((await open(contents)).tags).toEqual(kept);
    expect(contents.includes(artist)).toBe(false);
  });

  test('that have no place are named', async () => {
    const frame = (id, body) => bytes(id, be(4, body.length), '\0\0', body);
    const frames = bytes(frame('TIT2', '\0Dawn'), frame('TBPM', '\x00120'), frame('TRCK', '\0B2'));
    const file = await open(
      bytes('ID3\x03\0\0', be(4, frames.length), frames, fixture('mono.mp3')),
    );
    expect(file.tags).toEqual({ title: 'Dawn', track: 'B2' });
    expect((await exported(file, { container: 'm4a' })).warnings).toEqual([
      'These tags are left out: TBPM, Track number "B2".',
    ]);
  });
});

describe('AIFF', () => {
  test('is laid out as the standard says', async () => {
    const { contents } = await exported(await open(wav(fmt(), chunk('data', le(2, 1, -2, 3)))), {
      container: 'aiff',
    });
    const common = aiff({ frames: 3 }, '').subarray(12, 38);
    expect(contents).toEqual(
      chunk(
        'FORM',
        bytes('AIFF', common, chunk('SSND', bytes(be(4, 0, 0), be(2, 1, -2, 3)), be)),
        be,
      ),
    );
  });

  test.each([
    [1, 24],
    [3, 32],
    [3, 64],
  ])('keeps samples and markers (tag %i, %i bits)', async (tag, bits) => {
    const data = Buffer.alloc((3 * bits) / 8, '<=>?@');
    const labels = chunk('LIST', bytes('adtl', chunk('labl', bytes(le(4, 1), 'Go\0'))));
    const source = wav(
      fmt({ tag, bits, rate: 44100 }),
      chunk('cue ', le(4, 1, 1, 0, 0, 0, 0, 2)),
      labels,
      chunk('data', data),
    );
    const file = await open((await exported(await open(source), { container: 'aiff' })).contents);
    expect(file).toMatchObject({ sampleRate: 44100, markers: [{ sample: 2, label: 'Go' }] });
    expect(dataOf((await exported(file)).contents)).toEqual(data);
  });
});

describe('a span', () => {
  const LENGTH = 200_000;
  const data = Buffer.alloc(4 * LENGTH, 'a pattern of odd length');
  const bext = chunk('bext', bytes(Buffer.alloc(338), le(8, 5000), Buffer.alloc(256)));
  const source = wav(
    fmt({ bits: 32 }),
    bext,
    chunk('cue ', le(4, 1, 1, 0, 0, 0, 0, 1000)),
    chunk('data', data),
  );

  test('is exactly those samples, with its markers and clock', async () => {
    const file = await open(source);
    const property = fc.asyncProperty(
      fc.nat(1000),
      fc.integer({ min: 1001, max: LENGTH }),
      async (startSample, endSample) => {
        const { contents, warnings } = await exported(file, { span: { startSample, endSample } });
        expect(dataOf(contents).equals(data.subarray(4 * startSample, 4 * endSample))).toBe(true);
        expect(new Map(chunksOf(contents)).get('bext').readUInt32LE(338)).toBe(5000 + startSample);
        expect([(await open(contents)).markers, warnings]).toEqual([
          [{ sample: 1000 - startSample, label: '' }],
          [],
        ]);
      },
    );
    await fc.assert(property, { numRuns: 8 });
  });

  test('that no edit touched is copied, and not read through the edits', async () => {
    const file = await open(source);
    const reads = [];
    const own = recordingOfFile(file);
    const edited = { ...own, read: (...where) => (reads.push(where[1]), own.read(...where)) };
    const changed = [{ startSample: 70_000, endSample: 70_001 }];
    withOrigin(edited, { source: file, lineage: { ...unedited(file), changed } });
    expect((await written(edited, { source: file })).contents.equals(source)).toBe(true);
    expect(reads).toEqual([65_536]);
  });

  test('past the end is refused', async () => {
    const span = { startSample: 0, endSample: LENGTH + 1 };
    await expect(exported(await open(source), { span })).rejects.toThrow(/no span/);
  });
});

describe('FLAC', () => {
  test('names a cue sheet that a cut leaves out', async () => {
    const track = (sample, number) => bytes(be(8, sample), be(1, number), Buffer.alloc(27));
    const sheet = bytes(Buffer.alloc(395), be(1, 2), track(588, 1), track(4001, 170));
    const flac = fixture('stereo.flac');
    const file = await open(
      bytes(flac.subarray(0, 42), be(1, 5), be(3, sheet.length), sheet, flac.subarray(42)),
    );
    const whole = await exported(file, { container: 'flac' });
    expect([whole.contents.includes(sheet), whole.warnings]).toEqual([true, []]);
    const part = await exported(file, {
      container: 'flac',
      span: { startSample: 9, endSample: 999 },
    });
    expect([(await open(part.contents)).markers, part.warnings[0]]).toEqual([
      [],
      expect.stringContaining('cue sheet'),
    ]);
  });

  test('warns of 32 bits', async () => {
    const { warnings } = await exported(await open(fixture('deep.flac')), { container: 'flac' });
    expect(warnings).toEqual([expect.stringContaining('cannot read 32-bit FLAC')]);
  });
});
