import { existsSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { noteToHz } from '../../src/core/pitch';
import { openInput, writeOutput } from '../../src/cli/files';
import { amplitudeAt, chord } from '../notes/measures';
import { burin, scratchFolder } from '../support/command';
import { energy, snrDb } from '../support/signals';

const RATE = 8000;
const LENGTH = 31_013;
const TUNING_HZ = 450;
const NOTES = [58, 68, 69, 70];
const sound = chord(NOTES, LENGTH, RATE, TUNING_HZ);
const scratch = scratchFolder();
const [input, output, table] = ['in.wav', 'out.wav', 'table.npy'].map(scratch.path);

beforeAll(() => writeOutput(input, recordingOf([sound, sound], RATE), { sampleFormat: 'f32' }));
afterAll(scratch.remove);

async function notes(...options) {
  const { status, stdout, stderr } = burin('notes', input, '-o', output, '--json', ...options);
  expect(status, stderr).toBe(0);
  const { recording } = await openInput(output);
  const channels = await Promise.all([0, 1].map((channel) => recording.read(channel, 0, LENGTH)));
  return { channels, report: JSON.parse(stdout) };
}

function gainsOf(samples) {
  const levelIn = (signal, note) => amplitudeAt(signal, noteToHz(note, TUNING_HZ), RATE);
  return NOTES.map((note) => Number((levelIn(samples, note) / levelIn(sound, note)).toFixed(2)));
}

function readTable() {
  const bytes = new Uint8Array(readFileSync(table));
  return new Float32Array(bytes.buffer, 10 + bytes[8] + 256 * bytes[9]);
}

test.each([
  ['--mute a4 --mute B♭3', [0, 1, 0, 1]],
  ['--solo G#4..A4 --gain -6', [0, 0.5, 0.5, 0]],
  ['--note A#3 --gain 6 --harmonics', [2, 1, 1, 2]],
])('%s', async (options, gains) => {
  const { channels } = await notes('--tuning', TUNING_HZ, ...options.split(' '));
  expect(channels.map(gainsOf)).toEqual([gains, gains]);
});

test('the tuning can be estimated', async () => {
  const { channels, report } = await notes('--tuning', 'auto', '--mute', 'A4');
  expect(report.tuningHz).toBeCloseTo(TUNING_HZ, 0);
  expect(gainsOf(channels[0])).toEqual([1, 1, 0, 1]);
});

test('only the span and the margin that it reports change, in the channel named', async () => {
  const { channels, report } = await notes(...'--mute A4 --from 1 --to 2 --channel 2'.split(' '));
  const isChanged = (value, n) => value !== sound[n];
  expect(channels[0].findIndex(isChanged)).toBe(-1);
  expect(report.marginSamples / RATE).toBeCloseTo(0.157, 3);
  expect(channels[1].findIndex(isChanged)).toBeGreaterThanOrEqual(RATE - report.marginSamples);
  expect(channels[1].findLastIndex(isChanged)).toBeLessThan(2 * RATE + report.marginSamples);
  expect(channels[1].findLastIndex(isChanged)).toBeGreaterThan(2 * RATE);
});

test('the coefficients hold each note in the band that the report names', async () => {
  const { channels, report } = await notes('--tuning', TUNING_HZ, '--coefficients', table);
  expect(snrDb(sound, channels[0])).toBeGreaterThan(200);
  const coefficients = readTable();
  expect(energy(coefficients) / energy(sound)).toBeCloseTo(2, 5);
  const { offset, tileCount } = report.bands.find(({ note }) => note === 'A#4');
  expect(energy(coefficients.subarray(offset, offset + tileCount)) / energy(sound)).toBeCloseTo(
    0.25,
    3,
  );
});

test('with no notes named, 16-bit sound comes back bit for bit, silence included', async () => {
  const samples = sound.map((value) => Math.round(100 * value) / 2 ** 15);
  const quiet = scratch.path('quiet.wav');
  await writeOutput(quiet, recordingOf([samples], RATE), { sampleFormat: 's16' });
  const copy = scratch.path('copy.wav');
  expect(burin('notes', quiet, '-o', copy).status).toBe(0);
  expect(readFileSync(copy).equals(readFileSync(quiet))).toBe(true);
});

test('the published basis takes a short span there and back', async () => {
  const span = ['--from', '12000smp', '--to', '12601smp'];
  const { channels } = await notes('--basis', 'published', ...span, '--coefficients', table);
  expect(snrDb(sound, channels[1])).toBeGreaterThan(140);
  expect(energy(readTable()) / energy(sound.subarray(12000, 12601))).toBeCloseTo(2, 5);
});

test.each([
  ['--mute H4', '"H4" is not a note'],
  ['--solo C9', 'above the Nyquist frequency'],
  ['--gain 6', '--note and --gain go together'],
  ['--mute A4 --solo A4', 'both muted and kept'],
  ['--basis published', 'use the fast basis'],
  ['--coefficients table.csv', 'must end in .npy'],
])('%s is refused in one line, and leaves no file', (options, message) => {
  const refused = scratch.path('refused.wav');
  const { status, stderr } = burin('notes', input, '-o', refused, ...options.split(' '));
  expect([status, stderr.trim().split('\n').length]).toEqual([1, 1]);
  expect(stderr).toContain(message);
  expect(existsSync(refused)).toBe(false);
});
