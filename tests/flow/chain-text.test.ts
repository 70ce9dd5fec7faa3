import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatChain, parseChain } from '../../src/flow/chain-text';

const PLAIN = 'filter --high-pass 80\ndenoise --voice --reduction 9\nnormalise --loudness -16\n';
const STEPS = [
  { name: 'filter', options: { 'high-pass': '80' } },
  { name: 'denoise', options: { voice: true, reduction: '9' } },
  { name: 'normalise', options: { loudness: '-16' } },
];

const stepsOf = (content) => parseChain(content).map(({ name, options }) => ({ name, options }));

test.each([
  ['as written', PLAIN],
  ['from Notepad', Buffer.from(`\ufeff${PLAIN.replaceAll('\n', '\r\n\r\n')}`)],
  ['from PowerShell', Buffer.from(`\ufeff${PLAIN.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['with old Mac line ends', PLAIN.replaceAll('\n', '\r')],
  ['in Windows-1252', Buffer.from(`# Café\n${PLAIN}`, 'latin1')],
  ['in capitals', PLAIN.toUpperCase()],
  ['with tabs and hard spaces', PLAIN.replaceAll(' ', '\t\u00a0')],
  ['with comments', PLAIN.replaceAll('\n', ' # it\'s "fine\n  # more\n')],
  ['pasted from a shell', PLAIN.replace(/^(?=\w)/gm, 'burin ').replace(' 80', "='80'")],
  ['from a word processor', PLAIN.replaceAll('--', '—').replace('-16', '–16').replace('9', '“9”')],
])('a chain reads the same %s', (_, content) => expect(stepsOf(content)).toEqual(STEPS));

test('a value keeps its unit and its sharp', () => {
  expect(stepsOf('filter --high-pass C#2 --low-pass 8 kHz')[0].options).toEqual({
    'high-pass': 'C#2',
    'low-pass': '8 kHz',
  });
});

test.each([
  ['# one\r\n\r\nfade 3', /^Line 3: "3" is not an option/],
  ['fade --in 1 --IN 2', /^Line 1: --in is given twice/],
  ['fade\ndenoise --noise "a b', /^Line 2: The quote .* never closed/],
  ['fade --in 1 -o out.wav', /^Line 1: A chain names no files/],
  ['{\\rtf1 fade}', /not plain text/],
  ['fade\n'.repeat(201), /201 steps/],
])('a malformed chain is refused with its cause (%#)', (content, cause) =>
  expect(() => parseChain(content)).toThrow(cause),
);

test('any value is read back as it was written, and no comment adds a step', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ao1-–#"\'“ =\\') });
  fc.assert(
    fc.property(text, text, (value, comment) => {
      const step = { name: 'denoise', options: { noise: value, voice: true } };
      const written = formatChain([`${comment}\nfade`, { ...step, comment: `${comment}\rfade` }]);
      expect(stepsOf(written)).toEqual([step]);
    }),
  );
});
