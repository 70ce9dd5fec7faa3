import { expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { atomPortrait } from '../../src/notes/atom-portrait';
import { tilesOf } from '../../src/notes/basis';
import { FastBasis } from '../../src/notes/fast-basis';
import { computeRoll } from '../../src/notes/roll';
import { energy, noise, snrDb, tone } from '../support/signals';

const RATE = 8000;

async function rowsOf(channels, request) {
  const defaults = { tuningHz: 440, channel: 0, startSample: 0 };
  const roll = await computeRoll(recordingOf(channels, RATE), { ...defaults, ...request });
  return (note) => roll.energies.subarray((note - 21) * roll.columns, (note - 20) * roll.columns);
}

test.each([
  [16, false],
  [4096, false],
  [65536, false],
  [65536, true],
])(
  'a steady tone reads its level at %i samples a column (draft: %s)',
  async (samplesPerColumn, draft) => {
    const request = { startSample: 65536, samplesPerColumn, columns: 4, draft };
    const rowOf = await rowsOf([tone(443, 400_000, RATE, 0.5)], request);
    for (const value of rowOf(69)) expect(value).toBeCloseTo(0.25, 3);
    expect(Math.max(...rowOf(68), ...rowOf(70))).toBeLessThan(1e-6);
  },
);

test('a note starts and ends where it sounds', async () => {
  const burst = tone(880, 32768, RATE, 1)
    .fill(0, 0, 100 * 64)
    .fill(0, 300 * 64);
  const request = { samplesPerColumn: 64, columns: 512 };
  const row = (await rowsOf([burst], request))(81);
  const isOn = (value) => value > 1 / 4;
  expect([row.findIndex(isOn), row.findLastIndex(isOn)]).toEqual([100, 299]);
  expect(row[200]).toBeCloseTo(1, 1);
});

test("a row holds the energy of the note's coefficients", async () => {
  const hiss = noise(2 ** 18);
  const rowOf = await rowsOf([hiss], { samplesPerColumn: 1024, columns: 256 });
  const basis = new FastBasis({ length: hiss.length, sampleRate: RATE, tuningHz: 440 });
  const coefficients = basis.analyse(hiss);
  for (const band of basis.bands.filter(({ note }) => note >= 72 && note <= 104)) {
    const shown = (rowOf(band.note).reduce((total, value) => total + value) * 1024) / 2;
    expect(Math.abs(shown / energy(tilesOf(coefficients, band)) - 1)).toBeLessThan(0.05);
  }
});

test('a part of the roll matches the whole', async () => {
  const hiss = [noise(2 ** 18)];
  const whole = await rowsOf(hiss, { samplesPerColumn: 256, columns: 1024 });
  const part = await rowsOf(hiss, { startSample: 256 * 320, samplesPerColumn: 256, columns: 128 });
  for (const note of [33, 60, 100]) {
    expect(snrDb(whole(note).subarray(320, 448), part(note))).toBeGreaterThan(25);
  }
});

test.each([
  ['fast', 0.952, 0.969],
  ['published', 0.968, 0.96],
])(
  "the portrait of a %s atom gives that basis's known concentration",
  (basis, inBand, nearCentre) => {
    for (const note of [21, 62, 69, 130]) {
      const portrait = atomPortrait(basis, note, 440);
      expect(Math.abs(portrait.inBand - inBand)).toBeLessThan(0.008);
      expect(Math.abs(portrait.nearCentre - nearCentre)).toBeLessThan(0.008);
    }
  },
);
