// Each mutation of a good file opens or is refused by name. MUTATIONS=100 tries 100 times as many.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { BurinError } from '../../src/core/errors';
import { readChain } from '../../src/edit/chain-check';
import { parseProject } from '../../src/edit/project';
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
  written,
} from '../support/audio-files';

const RUNS = Number(process.env.MUTATIONS ?? 1);
/** For one input of a few kilobytes. It is CPU time, so a busy machine does not count. */
const MOST_SECONDS = 20;
const MOST_BYTES = 2 ** 30;

/** Overwrites a few bytes, mostly near the start, where the headers are, and may cut the end off. */
function mutationsOf(original) {
  const place = fc.oneof(fc.nat(Math.min(original.length, 900) - 1), fc.nat(original.length - 1));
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

async function unlessRefused(read) {
  const began = process.cpuUsage();
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof BurinError)) throw error;
  } finally {
    expect(process.cpuUsage(began).user / 1e6).toBeLessThan(MOST_SECONDS);
    expect(process.memoryUsage().arrayBuffers).toBeLessThan(MOST_BYTES);
  }
}

const openOrRefuse = (contents) => unlessRefused(() => open(contents));

/** As bytes, which compare far sooner than arrays. */
async function soundOf(file) {
  return Buffer.concat((await channelsOf(file)).map(({ buffer }) => Buffer.from(buffer)));
}

async function tagged(container) {
  const tags = {
    title: 'Träume',
    track: '1/2',
    date: '1959-08-17',
    comment: 'c',
    cover: new Blob(['\x42M..'], { type: 'image/png' }),
  };
  return (await written(recordingOf([new Float32Array(9).fill(0.5)], 8000), { container, tags }))
    .contents;
}

const data = chunk('data', le(2, 1, 2, 3, 4, 5, 6));
const cues = chunk('cue ', le(4, 1, 1, 0, 0, 0, 0, 2));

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
    'flac.oga',
    'sony.w64',
    'sun.au',
  ].map((name) => [name, 25, fixture(name)]),
  ['tagged WAV', 60, await tagged('wav')],
  ['tagged AIFF', 60, await tagged('aiff')],
  ['tagged FLAC', 60, await tagged('flac')],
  ['aac.m4a', 10, fixture('aac.m4a')],
])('mutated %s is refused by name, or opens and exports', async (_name, runs, original) => {
  const property = fc.asyncProperty(mutationsOf(original), async (contents) => {
    const file = await openOrRefuse(contents);
    if (!file) return;
    expect(file.frameCount * file.channelCount).toBeLessThan(100 * original.length);
    const again = await open((await exported(file)).contents);
    expect((await soundOf(again)).equals(await soundOf(file))).toBe(true);
  });
  await fc.assert(property, { numRuns: runs * RUNS });
});

test('mutated FLAC gives the right samples, a warning, or a refusal', async () => {
  const original = bytes(fixture('deep.flac'));
  const right = await soundOf(await open(original));
  const property = fc.asyncProperty(mutationsOf(original), async (contents) => {
    const file = await openOrRefuse(contents);
    if (file?.warnings.length === 0) expect((await soundOf(file)).equals(right)).toBe(true);
  });
  await fc.assert(property, { numRuns: 100 * RUNS });
});

test.each([
  [
    'project',
    parseProject,
    readFileSync(new URL('../fixtures/version-1.burin.json', import.meta.url)),
  ],
  [
    'chain',
    readChain,
    bytes('# Side A\ntrim --from 0:01.5 --to "66150smp"\nfilter --high-pass 80\r\nfade --in 2\n'),
  ],
])('a mutated %s is read, or refused by name', async (_name, read, original) => {
  await read(original);
  const property = fc.asyncProperty(mutationsOf(original), async (contents) => {
    await unlessRefused(() => read(contents));
  });
  await fc.assert(property, { numRuns: 200 * RUNS });
});

test('ALAC in CAF goes by its table, whatever packet size its header states', async () => {
  const contents = Buffer.from(fixture('alac-surround.caf'));
  contents.writeUInt32BE(1, contents.indexOf('desc') + 28);
  expect((await open(contents)).warnings).toEqual([]);
});
