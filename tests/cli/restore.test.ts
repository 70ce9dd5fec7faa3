import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { burin, scratchFolder } from '../support/command';
import { wavBytes } from '../support/plain-wav';
import { sum } from '../support/signals';
import { hum, melody, under } from '../support/wear';

const RATE = 8000;
const { path, remove } = scratchFolder();
afterAll(remove);

const music = melody(3, RATE);
mkdirSync(path('side'));
writeFileSync(path('side/clean.wav'), wavBytes([music], RATE, 24));
writeFileSync(
  path('side/worn.wav'),
  wavBytes([sum(music, under(music, hum(music.length, RATE, 60), 12))], RATE, 24),
);

test('the chain that it prints makes the same file', () => {
  const { stdout } = burin('restore', path('side/worn.wav'), '-o', path('restored.wav'));
  expect(stdout).toMatch(/# Hum, severe.*\ndehum\n/);
  writeFileSync(path('chain.txt'), stdout);
  burin('run', path('side/worn.wav'), '--chain', path('chain.txt'), '-o', path('again.wav'));
  expect(readFileSync(path('again.wav')).equals(readFileSync(path('restored.wav')))).toBe(true);
});

test('a dry run reports on a folder, goes on past a bad file, and writes nothing', () => {
  writeFileSync(path('side/broken.wav'), 'no sound');
  const { status, stdout } = burin(
    'restore',
    path('side'),
    '--dry-run',
    '--json',
    '-o',
    path('out'),
  );
  expect(JSON.parse(stdout).files).toMatchObject([
    { status: 'failed' },
    { faults: [] },
    { faults: [{ kind: 'hum' }] },
  ]);
  expect([status, existsSync(path('out'))]).toEqual([1, false]);
});

test('it needs an output or a dry run', () => {
  expect(burin('restore', path('side/worn.wav')).stderr).toContain('Give -o');
});
