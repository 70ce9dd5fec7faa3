// Builds and takes apart audio files by hand, with no code from src/audio.
import { readFileSync } from 'node:fs';
import { recordingOfFile } from '../../src/audio/origin';
import { openAudio } from '../../src/audio/open';
import { BlobSink } from '../../src/audio/sink';
import { writeAudio } from '../../src/audio/write';

export function fixture(name) {
  return readFileSync(new URL(`../audio/fixtures/${name}`, import.meta.url));
}

/** What every fixture holds. The fourth channel is low enough for an LFE. */
export function sweep(channel, length, sampleRate = 16000) {
  return Float64Array.from({ length }, (_, n) => {
    const t = n / sampleRate;
    return 0.4 * Math.sin(2 * Math.PI * t * (40 + 110 * (channel ^ 3) + 200 * t));
  });
}

/** Whole numbers of `size` bytes each, little-endian. */
export function le(size, ...values) {
  const bytesOf = (value) =>
    Array.from({ length: size }, (_, n) => Number((BigInt(value) >> BigInt(8 * n)) & 255n));
  return Buffer.from(values.flatMap(bytesOf));
}

export function be(size, ...values) {
  return Buffer.concat(values.map((value) => le(size, value).reverse()));
}

/** Text counts as bytes. */
export function bytes(...parts) {
  return Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
}

export function chunk(id, body, ints = le) {
  return bytes(id, ints(4, body.length), body, Buffer.alloc(body.length % 2));
}

export function fmt({
  tag = 1,
  channels = 1,
  rate = 8000,
  bits = 16,
  extension = '',
  ints = le,
} = {}) {
  const frameSize = channels * Math.ceil(bits / 8);
  const body = bytes(
    ints(2, tag, channels),
    ints(4, rate, rate * frameSize),
    ints(2, frameSize, bits),
    extension,
  );
  return chunk('fmt ', body, ints);
}

export function wav(...chunks) {
  return chunk('RIFF', bytes('WAVE', ...chunks));
}

/** The `[id, body]` of each chunk of a WAV file. */
export function chunksOf(file) {
  const chunks = [];
  for (let at = 12; at < file.length;) {
    const size = file.readUInt32LE(at + 4);
    chunks.push([file.toString('latin1', at, at + 4), file.subarray(at + 8, at + 8 + size)]);
    at += 8 + size + (size % 2);
  }
  return chunks;
}

export function dataOf(file) {
  return chunksOf(file).find(([id]) => id === 'data')[1];
}

/** At 8 kHz. With a compression type it is AIFC. */
export function aiff({ channels = 1, frames, bits = 16, type = '' }, samples, ...chunks) {
  const common = bytes(be(2, channels), be(4, frames), be(2, bits, 0x400b, 0xfa00, 0, 0, 0), type);
  const sound = chunk('SSND', bytes(be(4, 2, 0), '??', samples), be);
  return chunk(
    'FORM',
    bytes(type ? 'AIFC' : 'AIFF', chunk('COMM', common, be), ...chunks, sound),
    be,
  );
}

/** `chunks` are `[id, body]`. */
export function caf({ type = 'lpcm', flags = 0, size = 2, channels = 1, rate = 8000 }, ...chunks) {
  const description = bytes(float64(rate), type, be(4, flags, size, 1, channels, 16));
  const all = [['desc', description], ...chunks].map(([id, body]) =>
    bytes(id, be(8, body.length), body),
  );
  return bytes('caff', be(2, 1, 0), ...all);
}

export function float64(value) {
  return Buffer.from(Float64Array.of(value).buffer).reverse();
}

export function open(contents, options) {
  return openAudio(new Blob([contents]), options);
}

export function channelsOf(file) {
  const recording = recordingOfFile(file);
  return Promise.all(
    Array.from({ length: file.channelCount }, (_, c) => recording.read(c, 0, file.frameCount)),
  );
}

/** The report, with the file as `contents`. */
export async function written(recording, options) {
  const sink = new BlobSink();
  const report = await writeAudio(recording, sink, { container: 'wav', ...options });
  return { ...report, contents: Buffer.from(await sink.contents().arrayBuffer()) };
}

export function exported(source, options) {
  return written(recordingOfFile(source), { source, ...options });
}
