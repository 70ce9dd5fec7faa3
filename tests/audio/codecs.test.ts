import { describe, expect, test } from 'vitest';
import {
  be,
  bytes,
  caf,
  channelsOf,
  chunk,
  dataOf,
  exported,
  fixture,
  fmt,
  open,
  sweep,
  wav,
} from '../support/audio-files';
import { snrDb } from '../support/signals';

const LENGTH = 4001;

async function worstSnrDb(file, length, delay = 0) {
  const channels = await channelsOf(file);
  return Math.min(
    ...channels.map((samples, c) =>
      snrDb(sweep(c, length, file.sampleRate), samples.subarray(delay)),
    ),
  );
}

/** The payloads of an ADTS file. */
function aacPackets(adts) {
  const packets = [];
  for (let at = 0, size; at < adts.length; at += size) {
    size = (adts.readUInt32BE(at + 3) >> 13) & 0x1fff;
    packets.push(adts.subarray(at + 7, at + size));
  }
  return packets;
}

test.each([
  ['stereo.flac', 'FLAC', 2, 16],
  ['deep.flac', 'FLAC', 2, 32],
  ['flac.mka', 'FLAC', 1, 16],
  ['alac-24.m4a', 'ALAC', 2, 24],
  ['alac-surround.caf', 'ALAC', 6, 16],
  ['pcm.mov', 'PCM', 1, 16],
])('%s decodes to within the last bit', async (name, codec, channelCount, bits) => {
  const file = await open(fixture(name));
  expect(file).toMatchObject({
    codec,
    channelCount,
    frameCount: LENGTH,
    sampleFormat: `s${bits}`,
    warnings: [],
  });
  const samples = dataOf((await exported(file, { sampleFormat: 'f64' })).contents);
  for (let channel = 0; channel < channelCount; channel++) {
    const errors = sweep(channel, LENGTH).map((level, n) =>
      Math.abs(level - samples.readDoubleLE(8 * (n * channelCount + channel))),
    );
    expect(Math.max(...errors) * 2 ** (bits - 1)).toBeLessThanOrEqual(1);
  }
});

// One sample out of line would bring these below 18 dB.
test.each([
  ['aac.m4a', 'AAC', 2, 16000, LENGTH],
  ['mono.mp3', 'MP3', 1, 16000, LENGTH],
  ['vorbis-surround.ogg', 'Vorbis', 6, 16000, LENGTH],
  ['opus.opus', 'Opus', 2, 48000, 3 * LENGTH],
])(
  '%s decodes gapless, with its channels in order',
  async (name, codec, channelCount, sampleRate, frameCount) => {
    const file = await open(fixture(name));
    expect(file).toMatchObject({
      codec,
      channelCount,
      sampleRate,
      frameCount,
      sampleFormat: undefined,
      warnings: [],
    });
    expect(await worstSnrDb(file, frameCount)).toBeGreaterThan(22);
  },
);

test.each(['ima.wav', 'microsoft.wav', 'ima.aifc'])('%s decodes', async (name) => {
  const file = await open(fixture(name));
  expect(file).toMatchObject({ channelCount: 2, sampleRate: 16000, warnings: [] });
  expect(await worstSnrDb(file, LENGTH)).toBeGreaterThan(25);
});

describe('AAC', () => {
  const adts = fixture('adts.aac');

  test('in CAF is trimmed as the packet table says', async () => {
    const packets = aacPackets(adts);
    const sizes = packets.map(({ length }) => be(1, 128 | (length >> 7), length & 127));
    const cookie = bytes(be(1, 3, 22, 0, 0, 0, 4, 17), Buffer.alloc(13), be(1, 5, 2, 0x14, 0x08));
    const table = bytes(be(8, packets.length, LENGTH), be(4, 1024, 0), ...sizes);
    const file = await open(
      caf(
        { type: 'aac ', size: 0, rate: 16000 },
        ['kuki', cookie],
        ['pakt', table],
        ['data', bytes(be(4, 0), ...packets)],
      ),
    );
    expect(file.frameCount).toBe(LENGTH);
    expect(await worstSnrDb(file, LENGTH)).toBeGreaterThan(22);
  });

  test('has no seam where the decoder starts afresh', async () => {
    const [repeats, period] = [210, 1024 * aacPackets(adts).length];
    const file = await open(bytes(...Array(repeats).fill(adts)));
    expect(file.frameCount).toBe(repeats * period);
    const [samples] = await channelsOf(file);
    expect(
      snrDb(samples.subarray(period, 11 * period), samples.subarray(-10 * period)),
    ).toBeGreaterThan(40);
  });
});

test('MP3 opens inside WAV', async () => {
  const file = await open(
    wav(fmt({ tag: 0x55, rate: 16000 }), chunk('data', fixture('mono.mp3').subarray(20))),
  );
  expect(file).toMatchObject({ container: 'WAV', codec: 'MP3', frameCount: LENGTH });
});

describe('damage', () => {
  test('a bad FLAC frame becomes silence of its own length, with a warning', async () => {
    const contents = fixture('stereo.flac');
    const [clean] = await channelsOf(await open(contents));
    contents[contents.length - 1500] ^= 1;
    const file = await open(contents);
    const [samples] = await channelsOf(file);
    const start = 576 * Math.floor(samples.findIndex((sample, n) => sample !== clean[n]) / 576);
    expect(samples).toEqual(clean.fill(0, start, start + 576));
    expect(file.warnings).toEqual([
      expect.stringContaining(`damaged at 0:0${(start / 16000).toFixed(3)}`),
    ]);
  });

  test('junk between MP3 frames is reported', async () => {
    const contents = fixture('mono.mp3');
    const { warnings } = await open(
      bytes(contents.subarray(0, 1300), Buffer.alloc(5000), contents.subarray(1300)),
    );
    expect(warnings).toEqual([expect.stringContaining('damaged at')]);
  });

  test.each(['stereo.flac', 'mono.mp3', 'opus.opus', 'aac.m4a', 'adts.aac', 'ima.wav', 'ima.aifc'])(
    '%s opens as far as it goes when cut',
    async (name) => {
      const contents = fixture(name);
      const [whole] = await channelsOf(await open(contents));
      const file = await open(contents.subarray(0, Math.floor(0.75 * contents.length)));
      const [part] = await channelsOf(file);
      expect(file.warnings).toEqual([expect.stringContaining('cut short')]);
      expect(part.length).toBeGreaterThan(whole.length / 4);
      expect(part).toEqual(whole.subarray(0, part.length));
    },
  );
});

test('decoding reports its progress, and can be cancelled', async () => {
  const fractions = [];
  await open(fixture('opus.opus'), { job: { onProgress: (fraction) => fractions.push(fraction) } });
  expect(fractions).toEqual(fractions.toSorted());
  expect(fractions.at(-1)).toBe(1);
  const controller = new AbortController();
  const job = {
    signal: controller.signal,
    onProgress: (fraction) => fraction > 0.3 && controller.abort(),
  };
  await expect(open(fixture('opus.opus'), { job })).rejects.toMatchObject({ name: 'AbortError' });
});
