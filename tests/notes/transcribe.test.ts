import { readFileSync, writeFileSync } from 'node:fs';
import { parseMidi } from 'midi-file';
import { afterAll, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { findNotes } from '../../src/notes/transcribe/find-notes';
import { burin, scratchFolder } from '../support/command';
import { madePiece, scoreOf } from '../support/pieces';
import { wavBytes } from '../support/plain-wav';
import { noise, sum, tone } from '../support/signals';

const scratch = scratchFolder();
afterAll(scratch.remove);

const notesOf = (samples, rate) => findNotes(recordingOf([samples], rate), { tuningHz: 440 });

test.each([
  ['struck', 3, 16000],
  ['bowed', 1, 44100],
  ['reed', 2, 8000],
])(
  'the notes of a %s piece in %i voices at %i Hz are found, and not their harmonics',
  async (instrument, voices, rate) => {
    const { samples, notes } = madePiece(instrument, voices, 8, rate, 21);
    const { precision, recall, pairs } = scoreOf(await notesOf(samples, rate), notes, rate);
    expect(Math.min(precision, recall)).toBeGreaterThan(0.8);
    const endErrors = pairs.map(
      ([known, found]) => Math.abs(known.endSample - found.endSample) / rate,
    );
    expect(endErrors.sort((a, b) => a - b)[endErrors.length >> 1]).toBeLessThan(0.06);
  },
);

test('silence, noise and a single sample hold no notes', async () => {
  for (const samples of [new Float32Array(16000), noise(48000), noise(1)])
    expect(await notesOf(samples, 16000)).toEqual([]);
});

test('--midi writes each note at its time, with half the velocity for 12 dB less', () => {
  const held = (hz, amplitude, from, to) =>
    tone(hz, 32000, 16000, amplitude).fill(0, 0, from).fill(0, to);
  writeFileSync(
    scratch.path('two.wav'),
    wavBytes([sum(held(440, 0.4, 4000, 12000), held(523.25, 0.1, 16000, 28000))], 16000),
  );
  expect(burin('notes', scratch.path('two.wav'), '--midi', scratch.path('two.mid')).status).toBe(0);
  const { header, tracks } = parseMidi(readFileSync(scratch.path('two.mid')));
  let seconds = 0;
  const keys = tracks[0].slice(1, -1).map(({ deltaTime, noteNumber, velocity }) => {
    seconds += (deltaTime * tracks[0][0].microsecondsPerBeat) / header.ticksPerBeat / 1e6;
    return [expect.closeTo(seconds, 1), noteNumber, expect.closeTo(velocity, -0.8)];
  });
  expect([
    [0.25, 69, 127],
    [0.75, 69, 0],
    [1, 72, 64],
    [1.75, 72, 0],
  ]).toEqual(keys);
});
