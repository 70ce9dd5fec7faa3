import { expect, test } from 'vitest';
import { stftOfSize } from '../../src/dsp/masking';
import { heldShares } from '../../src/processes/balance/first-split';
import { processed } from '../support/processes';
import { noise, snrDb, sum, tone } from '../support/signals';

function piece(rate, seconds = 2) {
  const length = seconds * rate;
  const held = sum(...[220, 277, 440, 1320].map((hz) => tone(hz, length, rate, 0.05)));
  const struck = noise(length, 0.5).map(
    (value, n) => value * Math.exp(-((n / rate + 0.2) % 0.37) / 0.003),
  );
  // Where the file begins and ends, the tones are struck too.
  const inner = (sound) => sound.subarray(0.3 * rate, length - 0.3 * rate);
  return { held, struck, mix: sum(held, struck), inner };
}

test.each([8000, 44100, 96000])(
  'at %i Hz a chord and the hits over it come apart',
  async (rate) => {
    const { held, struck, mix, inner } = piece(rate);
    const [tones] = await processed('balance', [mix], rate, { attacks: -100 });
    const [attacks] = await processed('balance', [mix], rate, { tones: -100 });
    expect(snrDb(inner(held), inner(tones))).toBeGreaterThan(22);
    expect(snrDb(inner(struck), inner(attacks))).toBeGreaterThan(15);
    expect(snrDb(mix, sum(tones, attacks))).toBeGreaterThan(95);
  },
);

test('the result does not depend on where the blocks fall, and channels share their gains', async () => {
  const { mix } = piece(8000, 5);
  const [whole] = await processed('balance', [mix], 8000, { attacks: -12 });
  const later = mix.subarray(5120);
  const [left, right] = await processed(
    'balance',
    [later, later.map((value) => -value / 2)],
    8000,
    { attacks: -12 },
  );
  expect(snrDb(whole.subarray(5120 + 3000), left.subarray(3000))).toBeGreaterThan(100);
  expect(
    snrDb(
      left,
      right.map((value) => -2 * value),
    ),
  ).toBeGreaterThan(100);
});

test('the first split holds a tone, where λ is 0, and halves a click, where it is highest', async () => {
  const [rate, clickAt, toneBin] = [48000, 24 * 1024, 200];
  const sound = tone((toneBin * rate) / 4096, rate, rate, 0.2);
  sound[clickAt] += 0.5;
  const stft = stftOfSize(4096);
  const run = stft.framesOver({ startSample: clickAt, endSample: clickAt + 1 }, 4);
  const piece = { channels: [sound], startSample: 0, sampleRate: rate };
  const shares = await heldShares(piece, stft, run);
  const clickFrame = (clickAt - 2048 - run.startSample) / stft.hop;
  expect(shares[clickFrame * stft.rowLength + toneBin]).toBeGreaterThan(0.99);
  expect(shares[clickFrame * stft.rowLength + 1500]).toBeCloseTo(0.5, 1);
});

test('a silent channel has no say in the split', async () => {
  const { mix } = piece(8000);
  const [alone] = await processed('balance', [mix], 8000, { attacks: -100 });
  const silence = new Float32Array(mix.length);
  const [, beside] = await processed('balance', [silence, mix], 8000, { attacks: -100 });
  expect(snrDb(alone, beside)).toBeGreaterThan(100);
});

test('two levels of 0 dB change nothing, and silence stays silent', async () => {
  const { mix } = piece(8000);
  expect(snrDb(mix, (await processed('balance', [mix], 8000))[0])).toBe(Infinity);
  const [silence] = await processed('balance', [new Float32Array(3)], 8000, { tones: 6 });
  expect([...silence]).toEqual([0, 0, 0]);
});
