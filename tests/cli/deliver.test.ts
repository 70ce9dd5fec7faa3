import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { readChannels, recordingOf, wholeSpan } from '../../src/audio/recording';
import { readChain } from '../../src/edit/chain-check';
import { applyChain } from '../../src/library-processes';
import { burin, scratchFolder } from '../support/command';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { recordSide } from '../support/record-side';
import { tone } from '../support/signals';

const scratch = scratchFolder();
afterAll(scratch.remove);

function saved(name, contents) {
  writeFileSync(scratch.path(name), contents);
  return scratch.path(name);
}

const read = (name) => wavChannels(readFileSync(scratch.path(name)));

test('measure gives the levels of a span, and null for the level of silence', () => {
  const samples = tone(997, 96_000, 48_000, 0.1).fill(0, 48_000);
  const input = saved('tone.wav', wavBytes([samples, samples], 48_000));
  expect(JSON.parse(burin('measure', input, '--to', 1, '--json').stdout)).toMatchObject({
    loudness: expect.closeTo(-20, 1),
    truePeak: expect.closeTo(-20, 1),
    peak: -20,
    clipped: 0,
  });
  expect(JSON.parse(burin('measure', input, '--from', 1.5, '--json').stdout).peak).toBe(null);
});

test('run decides anew for each file, as the library does, and one that fails stops no other', async () => {
  const text =
    '\ufeff# Finish\r\n\r\nTRIM --From 0.1\r\nchannels --mono\r\nNormalize --peak -6 dB\r\n';
  mkdirSync(scratch.path('takes'));
  const takes = [0.01, 0.9].map((level) => [
    tone(500, 8000, 8000, level),
    tone(250, 8000, 8000, level),
  ]);
  takes.forEach((take, at) => saved(`takes/${at}.wav`, wavBytes(take, 8000)));
  saved('takes/short.wav', wavBytes([tone(500, 80)], 8000));
  const chain = saved('chain.txt', text);
  const { status, stdout } = burin(
    'run',
    scratch.path('takes'),
    '--chain',
    chain,
    '-o',
    scratch.path('done'),
    '--json',
  );
  expect([status, JSON.parse(stdout).files[2].error]).toEqual([
    1,
    expect.stringMatching(/^Line 3: --from 0.1 is past the end/),
  ]);
  for (const [at, take] of takes.entries()) {
    const result = await applyChain(recordingOf(take, 8000), text);
    expect(read(`done/${at}.wav`)).toEqual(await readChannels(result, wholeSpan(result)));
    expect(Math.max(...read(`done/${at}.wav`)[0])).toBeCloseTo(10 ** (-6 / 20), 5);
  }
});

test.each([
  ['fade --in 1\n\nnormalize --loudnes -16', /^Line 3: normalize has no --loudnes/],
  ['fade --in soon', /^Line 1: --in: "soon" is not a time/],
  ['# Level\nnormalise', /^Line 2: Give either a loudness or a peak/],
  ['trim --from 2 --to 1', /^Line 1: --to 1 is not after/],
  ['fade --in 1\nlouder', /^Line 2: There is no process "louder"/],
  ['# Nothing', /no steps/],
])('the chain %j is refused', (text, cause) => {
  expect(() => readChain(text)).toThrow(cause);
});

test('a line that only some recordings fit is let through', () => {
  const text =
    'trim --from 1 --to 88200smp\nfilter --high-pass 30k --channel 6\ncut --from 9:00:00';
  expect(readChain(text)).toHaveLength(3);
});

test('run refuses a wrong line before it opens or makes anything', () => {
  const chain = saved('wrong.txt', 'fade --in 1\nresample');
  const { status, stderr } = burin(
    'run',
    'a.wav',
    'b.wav',
    '--chain',
    chain,
    '-o',
    scratch.path('none'),
  );
  expect([status, existsSync(scratch.path('none'))]).toEqual([1, false]);
  expect(stderr).toMatch(/wrong.txt: Line 2: resample needs --rate/);
});

test('labels finds the tracks, and split names them from the labels and loses no sample', () => {
  const side = recordSide(
    [
      [0, 4],
      [7, 12],
    ],
    12,
    8000,
  );
  const input = saved('side.wav', wavBytes([side], 8000));
  const { stdout } = burin('labels', input, '--shortest', 2);
  expect(stdout).toMatch(/^0.000000\t6.5\d*\tTrack 1\n6.5\d*\t12.000000\tTrack 2\n$/);
  const labels = saved('labels.txt', stdout.replace('Track 1', '../Up'));
  expect(burin('split', input, '--labels', labels, '-o', scratch.path('tracks')).status).toBe(0);
  const names = readdirSync(scratch.path('tracks'));
  expect(names).toEqual(['01 Up.wav', '02 Track 2.wav']);
  expect(Float32Array.from(names.flatMap((name) => [...read(`tracks/${name}`)[0]]))).toEqual(side);
  expect(burin('split', input, '-o', scratch.path('none')).stderr).toMatch(
    /no markers to split at/,
  );
});
