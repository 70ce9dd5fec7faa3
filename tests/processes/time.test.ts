import { writeFileSync, readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { draftOf, lineOf } from '../../src/edit/process-options';
import { burin, scratchFolder } from '../support/command';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { processed } from '../support/processes';
import { changedSamples } from '../support/regions';
import { energy, noise, sum, tone } from '../support/signals';

/** A fourth difference keeps a tick, and next to nothing of a low tone. */
function roughness(samples) {
  const differenced = (x) => x.subarray(1).map((value, n) => value - x[n]);
  return Math.max(...[0, 1, 2, 3].reduce(differenced, Float64Array.from(samples)).map(Math.abs));
}

test.each([8000, 44100, 192000])(
  'a cut at %i Hz does not tick, and changes only 5 ms on each side',
  async (rate) => {
    const chord = sum(tone(55, rate, rate), tone(131, rate, rate));
    const [startSample, endSample] = [Math.round(0.3137 * rate), Math.round(0.5 * rate)];
    const [cut] = await processed('cut', [chord], rate, { startSample, endSample });
    const spliced = Float32Array.from([
      ...chord.subarray(0, startSample),
      ...chord.subarray(endSample),
    ]);
    const near = (sound) => sound.subarray(startSample - rate / 100, startSample + rate / 100);
    expect(cut.length).toBe(spliced.length);
    expect(roughness(near(cut))).toBeLessThan(roughness(near(spliced)) / 1000);
    expect(
      changedSamples(spliced, cut).filter((n) => Math.abs(n - startSample) > rate / 200),
    ).toEqual([]);
  },
);

test('nothing of what was cut comes back in the join', async () => {
  const bang = new Float32Array(9000).fill(0.9, 4000, 5000);
  const [cut] = await processed('cut', [bang], 44100, { startSample: 4000, endSample: 5000 });
  expect(energy(cut)).toBe(0);
});

test.each([
  [1, 2],
  [0, 5],
  [7, 9],
  [1, 8],
])('a cut of %i to %i works in nine samples', async (startSample, endSample) => {
  const [cut] = await processed('cut', [noise(9)], 44100, { startSample, endSample });
  expect([...cut].filter(Number.isFinite)).toHaveLength(9 - endSample + startSample);
});

test.each([0, 20_000, 44_100])(
  'an insertion at %i is silence, or as loud as the room, and moves the rest exactly',
  async (at) => {
    const room = noise(44_100, 0.01);
    for (const roomTone of [false, true]) {
      const [result] = await processed('insert', [room], 44_100, { at, length: 0.5, roomTone });
      const rest = Float32Array.from([...result.subarray(0, at), ...result.subarray(at + 22_050)]);
      expect(changedSamples(room, rest)).toEqual([]);
      expect(energy(result.subarray(at, at + 22_050)) / (energy(room) / 2)).toBeCloseTo(
        +roomTone,
        0.4,
      );
    }
  },
);

test('the library refuses what does not fit, by name', async () => {
  const refused = (name, options) => expect(processed(name, [noise(100)], 8000, options)).rejects;
  await refused('cut', {}).toThrow(/whole recording/);
  await refused('trim', { endSample: 101 }).toThrow(/not a span/);
  await refused('trim', { endSample: 50, channels: [0] }).toThrow(/every channel/);
  await refused('insert', { at: 5, lenght: 1 }).toThrow(/lenght/);
  await refused('insert', {}).toThrow(/at: it is missing/);
});

test('a command comes back from its operation, to the sample', () => {
  const shape = { sampleRate: 44100, channelCount: 2, frameCount: 99_999 };
  for (const line of [
    { name: 'insert', options: { at: '12345smp', length: '7smp', 'room-tone': true } },
    { name: 'cut', options: { from: '1smp', to: '0:01.25' } },
  ]) {
    const draft = draftOf(line, shape);
    expect(draftOf(lineOf(draft, shape), shape)).toEqual(draft);
  }
});

describe('on the command line', () => {
  const scratch = scratchFolder();
  afterAll(scratch.remove);
  const samples = noise(8000);
  for (const name of ['a.wav', 'b.wav'])
    writeFileSync(scratch.path(name), wavBytes([samples], 8000));

  test('a process takes a folder, and reports on each file', () => {
    const { stdout } = burin(
      'trim',
      scratch.folder,
      '-o',
      scratch.path('out'),
      '--from',
      '0.5',
      '--json',
    );
    expect(JSON.parse(stdout).files.map(({ status }) => status)).toEqual(['done', 'done']);
    expect(wavChannels(readFileSync(scratch.path('out/b.wav')))).toEqual([samples.slice(4000)]);
  });

  test.each([
    [['cut'], /needs --from, --to or both/],
    [['insert'], /needs --at/],
    [['insert', '--at', '2'], /past the end/],
    [['insert', '--at', '0', '--length', 'long'], /--length: "long" is not a time/],
  ])('%j is refused', ([name, ...options], message) => {
    const { status, stderr } = burin(
      name,
      scratch.path('a.wav'),
      '-o',
      scratch.path('no.wav'),
      ...options,
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });
});
