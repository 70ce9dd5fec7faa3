import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { aiff, bytes, chunk, dataOf, fixture, fmt, le, wav } from '../support/audio-files';
import { BURIN, burin, scratchFolder } from '../support/command';

const scratch = scratchFolder();
afterAll(scratch.remove);

function saved(name, contents) {
  writeFileSync(scratch.path(name), contents);
  return scratch.path(name);
}

function newFolder(name) {
  mkdirSync(scratch.path(name));
  return scratch.path(name);
}

const label = chunk('LIST', bytes('adtl', chunk('labl', bytes(le(4, 1), 'a\x1b[2Jb\0'))));
const original = wav(
  fmt(),
  chunk('data', le(2, 1, 2, 3)),
  chunk('cue ', le(4, 1, 1, 0, 0, 0, 0, 2)),
  label,
);
const input = saved('named as.mp3', original);

describe('info', () => {
  test('prints JSON', () => {
    expect(JSON.parse(burin('info', input, '--json').stdout)).toEqual({
      sampleRate: 8000,
      channels: 1,
      frames: 3,
      container: 'WAV',
      codec: 'PCM',
      format: 's16',
      channelMask: null,
      ambisonic: null,
      markers: [{ sample: 2, length: 0, label: 'a\x1b[2Jb' }],
      tags: {},
      cover: null,
      tracks: null,
      warnings: [],
    });
  });

  test("does not let a marker's label steer the terminal", () => {
    expect(burin('info', input).stdout).toContain('(2smp)  a\\u001b[2Jb\n');
  });
});

describe('convert', () => {
  test('goes to FLAC and back without a change', () => {
    burin('convert', input, '-o', scratch.path('a.FLAC'));
    burin('convert', scratch.path('a.FLAC'), '-o', scratch.path('a.wav'), '--format', 's24');
    expect(dataOf(readFileSync(scratch.path('a.wav')))).toEqual(le(3, 256, 512, 768));
  });

  test('decodes AAC in Node, and warns of a cut', () => {
    const { status, stderr } = burin(
      'convert',
      saved('cut', fixture('aac.m4a').subarray(0, -200)),
      '-o',
      scratch.path('b.wav'),
    );
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^burin: warning: .*cut short.*\n$/),
    ]);
  });

  test('never overwrites its input, by any name', () => {
    const source = saved('source.wav', original);
    symlinkSync(source, scratch.path('soft.wav'));
    linkSync(source, scratch.path('hard.wav'));
    for (const name of ['source.wav', 'soft.wav', 'hard.wav']) {
      expect(
        burin('convert', source, '-o', scratch.path(name), '--format', 'f32').stderr,
      ).toContain('never overwritten');
    }
    expect(readFileSync(source)).toEqual(original);
  });
});

test.each([
  [['conver', input, '-o', 'x.wav'], /"conver" is not a command/],
  [['convert', input], /required option/],
  [['info', input, '--jsno'], /unknown option.*--json/],
  [['info', scratch.path('none\n.wav')], /none .wav: There is no such file/],
  [['info', scratch.folder], /is a folder/],
  [['convert', input, '-o', scratch.path('x.wma')], /does not write this kind/],
  [['convert', input, '-o', scratch.path('none/x.wav')], /folder does not exist/],
  [['--port', '70000'], /--port takes/],
])('failure %# is one line', (args, cause) => {
  const { status, stdout, stderr } = burin(...args);
  expect([status, stdout, stderr]).toEqual([1, '', expect.stringMatching(/^burin: .*\n$/)]);
  expect(stderr).toMatch(cause);
});

describe.runIf(existsSync('/bin/sh'))('no partial file is left', () => {
  // A sparse file: two hours that take no room.
  const long = saved('long.wav', wav(fmt({ channels: 2, rate: 48000 }), 'data', le(4, -1)));
  truncateSync(long, 1.4e9);

  test('when the disk takes no more, and the older output stays', () => {
    const folder = newFolder('full');
    const output = saved('full/out.wav', 'older');
    const limited = ['-c', 'ulimit -f 64; exec "$@"', 'sh', process.execPath, BURIN];
    const { status, stderr } = spawnSync('/bin/sh', [...limited, 'convert', long, '-o', output], {
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining('another disk')]);
    expect([readdirSync(folder), readFileSync(output, 'utf8')]).toEqual([['out.wav'], 'older']);
  });

  test('after Ctrl+C', async () => {
    const folder = newFolder('interrupted');
    const child = spawn(process.execPath, [BURIN, 'convert', long, '-o', join(folder, 'out.flac')]);
    await vi.waitUntil(() => readdirSync(folder).length > 0, { timeout: 100_000, interval: 5 });
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe('pipes', () => {
  const piped = (contents, ...args) =>
    spawnSync(process.execPath, [BURIN, ...args], { input: contents });

  test('take sound in and out, also of a kind whose header comes last', () => {
    const flac = piped(original, 'convert', '-', '-o', '-', '--file-type', 'flac').stdout;
    expect(flac.toString('latin1', 0, 4)).toBe('fLaC');
    const { stdout } = piped(flac, 'trim', '-', '-o', '-', '--from', '1smp');
    expect(dataOf(stdout)).toEqual(le(2, 2, 3));
  });
});

describe('a batch', () => {
  test('does two files that differ only in their ending', () => {
    const folder = newFolder('sides');
    writeFileSync(join(folder, 'side.wav'), original);
    writeFileSync(join(folder, 'side.aiff'), aiff({ frames: 1 }, '..'));
    expect(burin('convert', folder, '-o', scratch.path('both')).status).toBe(0);
    expect(readdirSync(scratch.path('both'))).toEqual(['side.aiff.wav', 'side.wav']);
  });

  test('of one file goes into a new folder, with the kind, track and tags that are asked for', () => {
    const options = ['--file-type', 'm4a', '--bitrate', '64k', '--track', 2, '--tag', 'title=A=B'];
    burin(
      'convert',
      saved('video.mkv', fixture('video.mkv')),
      '-o',
      scratch.path('one'),
      ...options,
    );
    const info = JSON.parse(burin('info', scratch.path('one/video.m4a'), '--json').stdout);
    expect(info).toMatchObject({ codec: 'AAC', tags: { title: 'A=B' } });
    expect(info.frames / info.sampleRate).toBeCloseTo(0.5, 2);
  });
});

test('a frequency with a point before three digits is named where both readings are possible', () => {
  const erase = (...band) =>
    burin('edit', input, '-o', scratch.path('erased.wav'), '--erase', ...band);
  expect(erase('--low', '1.000', '--high', '10.000').stderr).toBe(
    'burin: warning: --low 1.000 is read as 1 Hz. For 1000 Hz, type 1000.\n',
  );
  expect(erase('--low', 'A-4').stderr).toContain('Did you mean A4?');
});
