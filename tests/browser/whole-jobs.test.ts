// Two jobs from the opening of a file to its delivery, by mouse and keyboard alone.
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { openAudio } from '../../src/audio/open';
import { recordingOfFile } from '../../src/audio/origin';
import { measureLevels } from '../../src/levels/measure';
import { startEditor } from '../support/editor-page';
import { recordSide } from '../support/record-side';
import { RATE, voices } from '../support/scenes';
import { energy, noise } from '../support/signals';

let editor;

beforeAll(async () => (editor = await startEditor({ asNew: true })));
afterEach(() => expect(editor.errors).toEqual([]));
afterAll(() => editor.close());

async function delivered(path) {
  const file = await openAudio(new Blob([readFileSync(path)]));
  const recording = recordingOfFile(file);
  const samples = await recording.read(0, 0, file.frameCount);
  return {
    file,
    recording,
    samples,
    between: (from, to) => samples.subarray(from * RATE, to * RATE),
  };
}

async function dragOnWaveform(from, to) {
  const { y, height } = await editor.boxOf('burin-waveform');
  const points = await Promise.all([from, to].map((seconds) => editor.at(seconds * RATE, 0)));
  await editor.dragThrough(points.map(({ x }) => ({ x, y: y + height / 2 })));
}

async function clickThrough(...names) {
  for (const name of names) {
    await editor.click(name);
    if (name === 'Apply') await editor.idle();
  }
  await editor.idle();
}

const largestStep = (samples) =>
  samples.reduce((most, value, n) => Math.max(most, Math.abs(value - (samples[n - 1] ?? 0))), 0);
const levelDb = (samples) => 10 * Math.log10(energy(samples) / samples.length);

test('a podcast: heal a cough, cut a pause, de-noise, trim, normalise, and export a tagged MP3', async () => {
  // Talk from 1 to 4 s and from 7 to 10 s, over hiss. The cough is at 4.4 s.
  const take = noise(11 * RATE, 0.001);
  voices(2, 3).forEach((voice, at) =>
    voice.forEach((value, n) => (take[(1 + 6 * at) * RATE + n] += value)),
  );
  take.set(noise(0.15 * RATE, 0.2, 2), 4.4 * RATE);
  await editor.openSamples([take], RATE, 16);

  await dragOnWaveform(4.36, 4.6);
  await editor.press('Enter');
  await editor.idle();
  await dragOnWaveform(5, 6.8);
  await editor.press('Mod+X');
  await editor.idle();
  await clickThrough('Process', 'De-noise', 'Apply');
  await dragOnWaveform(0.8, 8.4);
  await editor.press('Shift+T');
  await editor.idle();
  await clickThrough('Levels', 'Podcast, −16 LUFS', 'Apply');
  await editor.press('Mod+E');
  await editor.type('File name', 'episode.mp3');
  await (await editor.control('Tags none', 'summary')).click();
  await editor.type('Title', 'Episode 1');
  const { path, name } = await editor.downloaded(() => editor.click('Export the file'));

  const { file, recording, between } = await delivered(path);
  expect([name, file.codec, file.tags.title]).toEqual(['episode.mp3', 'MP3', 'Episode 1']);
  expect(file.frameCount / RATE).toBeCloseTo(7.6, 1);
  const { loudness, truePeak } = await measureLevels(recording);
  expect(Math.abs(loudness + 16)).toBeLessThan(0.6);
  expect(truePeak).toBeLessThan(0);
  const hissBefore = levelDb(take.subarray(0, RATE)) - levelDb(take.subarray(RATE, 4 * RATE));
  const whereTheCoughWas = levelDb(between(3.4, 4.1)) - levelDb(between(0.2, 3.2));
  expect(whereTheCoughWas).toBeLessThan(hissBefore - 8);
});

test('a record side: restore, split into named tracks, fade, and export FLAC', async () => {
  const pieces = [
    [2, 13],
    [16, 27],
  ];
  const side = recordSide(pieces, 31, RATE, { clicksPerSecond: 1 });
  await editor.openSamples([side], RATE, 24, 'side.wav');

  await clickThrough('Restore panel', 'Examine the recording');
  await clickThrough('Add the ticked steps to the history');
  await clickThrough('Markers', 'Find tracks');
  await editor.press('F2');
  for (const [index, title] of ['Dawn', 'Dusk / Reprise'].entries()) {
    await editor.page.waitForFunction(
      (label) => deepQuery('input:focus')[0]?.ariaLabel === label,
      {},
      `Label ${index + 1}`,
    );
    await editor.page.keyboard.type(`${title}\n`);
  }
  await clickThrough('Process', 'Fade');
  await editor.type('Fade out', '1');
  await clickThrough('Each track', 'Apply', 'Markers', 'Export 2 tracks…');
  await (await editor.control('File type', 'select')).type('F');
  const paths = await editor.allDownloaded(2, () => editor.click('Export 2 files'));

  expect(Object.keys(paths)).toEqual(['01 Dawn.flac', '02 Dusk Reprise.flac']);
  const tracks = await Promise.all(Object.values(paths).map(delivered));
  expect(tracks.map(({ file }) => file.tags)).toEqual([
    { title: 'Dawn', track: '1/2' },
    { title: 'Dusk / Reprise', track: '2/2' },
  ]);
  for (const { file, samples, between } of tracks) {
    expect(file.frameCount / RATE).toBeGreaterThan(12.5);
    expect(largestStep(samples)).toBeLessThan(largestStep(side) / 5);
    expect([samples[0], samples.at(-1)]).toEqual([0, 0]);
    expect(levelDb(between(0.55, 0.75))).toBeGreaterThan(levelDb(between(0.1, 0.4)) + 20);
  }
});
