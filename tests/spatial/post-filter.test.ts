import { expect, test } from 'vitest';
import { postFiltered } from '../../src/spatial/separation/post-filter';
import { channelsOf, mixed, RATE, recorded } from '../support/scenes';
import { noise, snrDb, tone } from '../support/signals';

const LENGTH = 70_000;
const inner = (samples) => samples.subarray(2000, -2000);
const filtered = (stems) => channelsOf(postFiltered(recorded(stems)));

test('a leak is lowered by its Wiener gain, and the source stays, across blocks', async () => {
  const sources = [440, 1500].map((hz) => tone(hz, LENGTH, RATE));
  const leak = 0.3;
  const gain = leak ** 2 / (leak ** 2 + 0.3);
  const kept = 1 / (1 + 0.3 * leak ** 2);
  const stems = await filtered(
    mixed(sources, [
      [1, leak],
      [leak, 1],
    ]),
  );
  const expected = mixed(sources, [
    [kept, leak * gain],
    [leak * gain, kept],
  ]);
  stems.forEach((stem, at) => expect(snrDb(inner(expected[at]), inner(stem))).toBeGreaterThan(70));
});

test('a source that sounds alone is not changed, and silence stays silent', async () => {
  const [alone, silence] = [noise(5000), new Float32Array(5000)];
  const stems = await filtered([alone, silence]);
  expect(snrDb(alone, stems[0])).toBeGreaterThan(110);
  expect(stems[1]).toEqual(silence);
});
