import { expect, test } from 'vitest';
import { wornRecording } from '../../src/app/demos/worn-recording';
import { readChannels, wholeSpan } from '../../src/audio/recording';
import { applyChain, recordingOf, restore } from '../../src/index';
import { snrDb, sum, tone } from '../support/signals';
import { clipped, gainDb, hum, melody, under } from '../support/wear';

const RATE = 16_000;
const music = melody(4, RATE);
const samplesOf = async (recording) => (await readChannels(recording, wholeSpan(recording)))[0];
const kindsOf = ({ faults }) => faults.map(({ kind }) => kind);

test('finds every fault of the demo, in the order of repair', async () => {
  const { channels, sampleRate } = wornRecording();
  const restored = await restore(recordingOf(channels, sampleRate));
  expect(kindsOf(restored)).toEqual([
    'clipping',
    'clicks',
    'crackle',
    'hum',
    'noise',
    'reverberation',
  ]);
}, 60_000);

test.each([
  ['clean music', music],
  ['a held note', tone(440, 3 * RATE, RATE)],
  ['silence', new Float32Array(RATE)],
  ['one sample', Float32Array.of(0.5)],
  ['no samples', new Float32Array(0)],
])('proposes nothing for %s', async (_, samples) => {
  const restored = await restore(recordingOf([samples], RATE));
  expect(restored.faults).toEqual([]);
  expect(snrDb([1, ...samples], [1, ...(await samplesOf(restored))])).toBe(Infinity);
});

test('its chain gives the same sound again', async () => {
  const worn = sum(music, under(music, hum(music.length, RATE, 50), 12));
  worn[20_000] += 0.4;
  const restored = await restore(recordingOf([worn], RATE));
  const output = await samplesOf(restored);
  expect(restored.faults).toMatchObject([{ kind: 'clicks' }, { kind: 'hum', severity: 'severe' }]);
  expect(gainDb(music, worn, output)).toBeGreaterThan(18);
  const again = await applyChain(recordingOf([worn], RATE), restored.chain);
  expect(snrDb(output, await samplesOf(again))).toBe(Infinity);
});

test('brings rebuilt peaks back under full scale', async () => {
  const restored = await restore(
    recordingOf(
      [
        clipped(
          music.map((value) => 6 * value),
          -1,
          1,
        ),
      ],
      RATE,
    ),
  );
  expect(restored.chain).toMatch(/^# Clipping, .*\ndeclip\n[^]*\nnormalise --peak -1\n$/);
  const peak = (await samplesOf(restored)).reduce((most, value) => Math.max(most, Math.abs(value)));
  expect(20 * Math.log10(peak)).toBeCloseTo(-1, 1);
});

test('can be cancelled', async () => {
  const controller = new AbortController();
  const job = { signal: controller.signal, onProgress: (done) => done > 0.2 && controller.abort() };
  await expect(restore(recordingOf([music], RATE), job)).rejects.toMatchObject({
    name: 'AbortError',
  });
});
