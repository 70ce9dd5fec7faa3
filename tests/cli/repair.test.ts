import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { burin, scratchFolder } from '../support/command';
import { addClick, damaged, music } from '../support/discs';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { changedSamples } from '../support/regions';
import { snrDb } from '../support/signals';

const scratch = scratchFolder();
afterAll(scratch.remove);

function saved(name, bytes) {
  mkdirSync(dirname(scratch.path(name)), { recursive: true });
  writeFileSync(scratch.path(name), bytes);
  return scratch.path(name);
}

const RATE = 44100;
const clean = music(2);
const scratched = damaged(clean, RATE, { clicks: [0.4], pulses: [1] });
const sideBytes = wavBytes([clean, scratched], RATE, 24);
const side = saved('side.wav', sideBytes);

test('detect gives the same events as JSON, as CSV and as labels', () => {
  const [csv, labels] = [scratch.path('events.csv'), scratch.path('labels.txt')];
  const { events } = JSON.parse(
    burin('detect', side, '--json', '--csv', csv, '--labels', labels).stdout,
  );
  expect(events.map(({ kind, channel, start }) => [kind, channel, start / RATE])).toEqual([
    ['click', 2, expect.closeTo(0.4, 2.3)],
    ['pulse', 2, expect.closeTo(1, 2.3)],
  ]);
  const rows = (path) => readFileSync(path, 'utf8').trim().split('\n');
  expect(
    rows(csv)
      .slice(1)
      .map((row) => Number(row.split(',')[2])),
  ).toEqual(events.map(({ start }) => start));
  expect(rows(labels).map((row) => Math.round(parseFloat(row) * RATE))).toEqual(
    events.map(({ start }) => start),
  );
});

test('repair mends the damaged channel, and leaves the other bit for bit', () => {
  const { status, stderr } = burin('repair', side, '-o', scratch.path('out.wav'));
  expect([status, stderr]).toEqual([0, expect.stringContaining('1 click and 1 long pulse')]);
  const [left, right] = wavChannels(readFileSync(scratch.path('out.wav')));
  expect(changedSamples(wavChannels(sideBytes)[0], left)).toEqual([]);
  expect(snrDb(clean, right) - snrDb(clean, scratched)).toBeGreaterThan(20);
});

test('threads do not change the result', () => {
  const long = new Float32Array(10 * RATE).map((_, n) => scratched[n % scratched.length]);
  const input = saved('long.wav', wavBytes([long, long.toReversed()]));
  const [one, two] = [1, 2].map((jobs) => {
    expect(burin('repair', input, '-o', scratch.path('out.wav'), '--jobs', jobs).status).toBe(0);
    return readFileSync(scratch.path('out.wav'));
  });
  expect(one.equals(two)).toBe(true);
  expect(one.equals(readFileSync(input))).toBe(false);
});

test('a batch keeps each format, carries on past a bad file, and can skip what is done', () => {
  saved('box/a.wav', sideBytes);
  saved('box/b.wav', 'not sound');
  saved(
    'box/78s/$(c) "x".wav',
    wavBytes([damaged(music(1, 22050), 22050, { clicks: [0.5] })], 22050, 16),
  );
  const run = (...flags) => {
    const { status, stdout } = burin(
      'repair',
      scratch.path('box'),
      '-o',
      scratch.path('mended'),
      '--json',
      ...flags,
    );
    expect(status).toBe(1);
    return JSON.parse(stdout).files;
  };
  expect(run()).toMatchObject([
    { status: 'repaired', clicks: 1, pulses: 0 },
    { status: 'repaired', clicks: 1, pulses: 1 },
    { status: 'failed', error: expect.stringMatching(/not (an )?audio|format/i) },
  ]);
  expect(readdirSync(scratch.path('mended'))).toEqual(['78s', 'a.wav']);
  const info = JSON.parse(burin('info', scratch.path('mended/78s/$(c) "x".wav'), '--json').stdout);
  expect(info).toMatchObject({ sampleRate: 22050, format: 's16', frames: 22050 });
  expect(run('--skip-existing').map(({ status }) => status)).toEqual([
    'skipped',
    'skipped',
    'failed',
  ]);
});

test.each([
  [['-o', side], /input/i],
  [['-o', scratch.path('x.wav'), '--sensitivity', '120'], /from 0 to 100/],
  [['-o', scratch.path('x.wav'), '--method', 'a', '--sensitivity', '20'], /takes --threshold/],
])('repair refuses %j', (flags, cause) => {
  const { status, stderr } = burin('repair', side, ...flags);
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
  expect(readFileSync(side).equals(sideBytes)).toBe(true);
});

test('a template saved from one side finds a faint click of another, and a long gap is named', () => {
  const template = scratch.path('tick.json');
  expect(burin('detect', side, '--template-at', '0.4', '--save-template', template).status).toBe(0);
  const faint = addClick(clean.slice(), RATE, RATE, 0.003).fill(0, 66000, 72000);
  const other = saved('other side.wav', wavBytes([faint], RATE, 24));
  const out = scratch.path('other.wav');
  const { stderr } = burin('repair', other, '-o', out, '--template', template);
  expect(stderr).toMatch(/repaired 1 click; cannot repair 1 long gap \(use burin edit --heal\)/);
  expect(burin('detect', other, '--template', side).stderr).toMatch(/The template is /);
});
