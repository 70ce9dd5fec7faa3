import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { CHANNELS, SAMPLE_RATE } from '../fixtures/version-1';
import { burin, scratchFolder } from '../support/command';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { changedSamples, peakErrorDb } from '../support/regions';
import { snrDb, sum, tone } from '../support/signals';

const scratch = scratchFolder();
afterAll(scratch.remove);

function saved(name, bytes) {
  writeFileSync(scratch.path(name), bytes);
  return scratch.path(name);
}

function written(...args) {
  const { status, stderr } = burin(...args, '-o', scratch.path('out.wav'));
  expect([status, stderr]).toEqual([0, '']);
  return wavChannels(readFileSync(scratch.path('out.wav')));
}

const kept = tone(440, 44100);
const both = sum(kept, tone(880, 44100));
const tones = saved('tones.wav', wavBytes([both, both]));
const PROJECT = 'tests/fixtures/version-1.burin.json';
const middle = (samples) => samples.subarray(15000, 29000);

test('edit erases a band named by notes, in one channel and span', () => {
  const box = [
    '--from',
    '0.1',
    '--to',
    '0:00.900',
    '--low',
    'E5',
    '--high',
    '1.1k',
    '--channel',
    2,
  ];
  const [left, right] = written('edit', tones, ...box, '--erase');
  expect(changedSamples(both, left)).toEqual([]);
  expect(changedSamples(both, right).filter((n) => n < 4410 || n >= 39690)).toEqual([]);
  expect(snrDb(middle(kept), middle(right))).toBeGreaterThan(80);
});

test('a high --lambda blurs the band, as the transform does', () => {
  const [left] = written(
    'edit',
    tones,
    '--low',
    800,
    '--high',
    960,
    '--gain',
    '-200 dB',
    '--lambda',
    0.6,
  );
  expect(snrDb(middle(kept), middle(left))).toBeLessThan(10);
});

test('edit heals a dropout', () => {
  const holed = saved('holed.wav', wavBytes([both.slice().fill(0, 20000, 20400)]));
  const [healed] = written('edit', holed, '--from', '20000smp', '--to', '20400smp', '--heal');
  expect(snrDb(both, healed)).toBeGreaterThan(70);
});

test('apply replays a project on its recording, whatever that is called', () => {
  const source = saved('renamed.wav', wavBytes(CHANNELS, SAMPLE_RATE, 24));
  const expected = wavChannels(readFileSync('tests/fixtures/version-1.wav'));
  written('apply', source, PROJECT).forEach((samples, channel) =>
    expect(peakErrorDb(expected[channel], samples)).toBeLessThan(-90),
  );
});

test.each([
  [['edit', tones], /--gain DB, --erase or --heal/],
  [['edit', tones, '--erase', '--heal'], /cannot be used with/],
  [['edit', tones, '--gain', 90], /gain is from -200 to 60 dB/],
  [['edit', tones, '--erase', '--low', '2k', '--high', '1k'], /not above/],
  [['edit', tones, '--erase', '--low', 1000, '--high', 1000.01], /too narrow/],
  [['apply', tones, PROJECT], /for another recording/],
  [['apply', tones, scratch.path('none.json')], /none.json: There is no such file/],
  [['apply', tones, scratch.folder], /burin-.*: This is a folder/],
])('a failure is one line, and leaves no file: %#', (args, cause) => {
  const { status, stderr } = burin(...args, '-o', scratch.path('failed.wav'));
  expect([status, stderr.trim().split('\n')]).toEqual([1, [expect.stringMatching(cause)]]);
  expect(existsSync(scratch.path('failed.wav'))).toBe(false);
});
