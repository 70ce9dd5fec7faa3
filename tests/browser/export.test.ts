import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { bytes, fixture, open } from '../support/audio-files';
import { startEditor } from '../support/editor-page';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { changedSamples } from '../support/regions';
import { noise } from '../support/signals';

let editor;
beforeAll(async () => (editor = await startEditor()));
afterAll(() => editor.close());
afterEach(() => expect(editor.errors).toEqual([]));

const exportNow = () => editor.downloaded(() => editor.click('Export the file'));

async function fill(name, text) {
  await (await editor.control(name, 'input[type=text]')).focus();
  await editor.press('Mod+A');
  await editor.page.keyboard.type(text);
}

test('every lossy kind is written under the typed name, with the typed tags', async () => {
  await editor.openSamples([noise(9600, 0.1, 1)], 48000);
  await editor.click('Export');
  await (await editor.page.$('>>> burin-tag-fields >>> summary')).click();
  await fill('Title', '<b>Dawn</b>');
  await fill('File name', 'Episode 1.mp3');
  const first = await exportNow();
  const names = [first.name];
  const paths = [first.path];
  for (const type of ['M4A (AAC)', 'Ogg Vorbis', 'Opus']) {
    await editor.click('Export');
    await editor.choose('File type', type);
    const { name, path } = await exportNow();
    names.push(name);
    paths.push(path);
  }
  expect(names).toEqual(['mp3', 'm4a', 'ogg', 'opus'].map((ending) => `Episode 1.${ending}`));
  for (const path of paths)
    expect(await open(readFileSync(path))).toMatchObject({
      frameCount: 9600,
      tags: { title: '<b>Dawn</b>' },
    });
});

test('a time range comes out as exactly its samples, a locked channel too', async () => {
  const channels = [1, 2].map((seed) => noise(40000, 0.1, seed));
  await editor.openSamples(channels);
  await editor.state(({ selecting, document }) => {
    document.editedChannels.value = [0];
    selecting.select({ kind: 'box', startSample: 1001, endSample: 9000, lowHz: 0, highHz: 22050 });
  });
  await editor.click('Export');
  await editor.choose('Sound', 'Only what is selected');
  const exported = wavChannels(readFileSync((await exportNow()).path));
  expect(exported).toEqual(channels.map((samples) => samples.slice(1001, 9000)));
});

test('a source that is overwritten is noticed even with its old date, and the edits go on', async () => {
  const samples = noise(40000, 0.1, 3);
  const path = editor.file('source.wav', wavBytes([samples], 44100, 32));
  utimesSync(path, 1e9, 1e9);
  await editor.open(path);
  await editor.drag([
    [2000, 2000],
    [7000, 3000],
  ]);
  const [edited] = await editor.exported();
  expect(changedSamples(samples, edited)).not.toEqual([]);
  writeFileSync(path, wavBytes([noise(40000, 0.1, 4)], 44100, 32));
  utimesSync(path, 1e9, 1e9);
  await editor.click('Export');
  await editor.click('Export the file');
  await editor.idle();
  expect((await editor.notices()).at(-1)).toContain('source.wav was changed');
  await editor.click('Use the autosaved copy');
  await editor.idle();
  expect(changedSamples(edited, (await editor.exported())[0])).toEqual([]);
});

test('a video’s other sound track can be chosen, and its project finds it again', async () => {
  const video = editor.file('video.mkv', fixture('video.mkv'));
  const openTrack = () => editor.state(({ document }) => document.file.tracks.open);
  await editor.open(video);
  await editor.choose('Sound track', 'Track 2: Boom, FLAC, 1 channel');
  await editor.idle();
  expect(await openTrack()).toBe(1);
  const project = await editor.downloaded(() => editor.press('Mod+S'));
  await editor.open(video, project.path);
  expect(await openTrack()).toBe(1);
});

test('a project from when a stale size was believed opens on the sound that it knew', async () => {
  const short = wavBytes([noise(5000, 0.1, 5)], 44100, 16);
  await editor.open(editor.file('short.wav', short));
  const project = await editor.downloaded(() => editor.press('Mod+S'));
  const length = () => editor.state(({ document }) => document.shape.frameCount);
  await editor.open(editor.file('stale.wav', bytes(short, Buffer.alloc(8000, 1))));
  expect(await length()).toBe(9000);
  await editor.open(project.path);
  expect(await length()).toBe(5000);
});
