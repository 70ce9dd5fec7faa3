import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatNotes, harmonicNotes, parseNotes } from '../../src/notes/note-range';

test('lists take names as musicians type them, and runs', () => {
  expect(parseNotes('a4, Bb3 A#3;B♭3,E4..C4')).toEqual([58, 60, 61, 62, 63, 64, 69]);
  expect(() => parseNotes('A4,H2')).toThrow('"H2" is not a note');
  expect(() => parseNotes(' , ')).toThrow('No note was named');
});

test('any list reads back from its text', () => {
  const lists = fc.uniqueArray(fc.integer({ min: 21, max: 60 }), { minLength: 1 });
  const property = fc.property(lists, (notes) => {
    expect(parseNotes(formatNotes(notes))).toEqual(notes.toSorted((a, b) => a - b));
  });
  fc.assert(property);
});

test('harmonics follow the series, and the flat seventh takes two bands', () => {
  expect(harmonicNotes(36, 8)).toEqual(parseNotes('C2 C3 G3 C4 E4 G4 A4 Bb4 C5'));
});
