import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noteName, parseNote } from '../../src/core/pitch';
import { formatTime, parseDb, parseFrequency, parseTime } from '../../src/core/quantities';

test.each([
  ['1.5', 66150],
  ['1,5', 66150],
  [' 20 ms ', 882],
  ['66150smp', 66150],
  ['0:01,500', 66150],
  ['1:02', 62 * 44100],
  ['1:00:00', 3600 * 44100],
])('the time %s', (text, sample) => expect(parseTime(text, 44100)).toBe(sample));

test.each([
  ['440', 440],
  ['2 kHz', 2000],
  ['1,5\u00a0kHz', 1500],
  ['a3', 220],
])('the frequency %s', (text, hz) => expect(parseFrequency(text)).toBe(hz));

test('a level takes a typographic minus and a unit', () => expect(parseDb('−6 dB')).toBe(-6));

test.each([
  ['1,500', /could mean 1500 or 1\.500/],
  ['-1', /negative/],
  ['1:75', /not a time/],
  ['3 Hz', /not a time/],
  ['', /not a time/],
  ['1e999', /not a time/],
  ['1 constructor', /not a time/],
])('the time "%s" is refused with the cause', (text, cause) =>
  expect(() => parseTime(text, 44100)).toThrow(cause),
);

test('a time printed to the microsecond reads back as the same sample', () =>
  fc.assert(
    fc.property(fc.nat(2e9), (sample) => parseTime(formatTime(sample / 48e3, 6), 48e3) === sample),
  ));

test('notes are read as musicians type them', () => {
  expect(['A4', 'a4', 'Bb3', 'A#3', 'B♭3', 'bb3', 'b3', 'Cb4'].map(parseNote)).toEqual([
    69, 69, 58, 58, 58, 58, 59, 59,
  ]);
  expect(() => parseNote('H4')).toThrow(/not a note/);
  fc.assert(fc.property(fc.nat(140), (note) => parseNote(noteName(note)) === note));
});
