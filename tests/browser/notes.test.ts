import { readFileSync } from 'node:fs';
import { parseMidi } from 'midi-file';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { noteToHz } from '../../src/core/pitch';
import { pitchToY } from '../../src/view/notes/pitch-axis';
import { amplitudeAt } from '../notes/measures';
import { startEditor } from '../support/editor-page';
import { madePiece } from '../support/pieces';
import { sum, tone } from '../support/signals';

const RATE = 8000;
const LENGTH = 4 * RATE;
const TUNING_HZ = 446;
const [A4, A5] = [69, 81];
const CLUSTER = [A4 - 1, A4, A4 + 1];
const hzOf = (note) => noteToHz(note, TUNING_HZ);
const sound = sum(
  ...CLUSTER.map((note) => tone(hzOf(note), LENGTH, RATE, 0.1)),
  tone(hzOf(A5), LENGTH, RATE, 0.1)
    .fill(0, 0, RATE)
    .fill(0, 3 * RATE),
);
let editor;

beforeAll(async () => {
  editor = await startEditor({ engine: 'cpu' });
  await editor.click('Notes');
  await editor.openSamples([sound], RATE);
  await editor.click('Estimate');
  await editor.idle();
});
afterEach(async () => {
  await editor.press('Escape');
  expect(editor.errors).toEqual([]);
});
afterAll(() => editor.close());

/** Where a time and a pitch lie on the screen, in the range that the roll opens with. */
async function at(seconds, pitch, selector = 'burin-roll') {
  const { x, y, width, height } = await editor.boxOf(selector);
  return {
    x: x + (width * seconds) / 4,
    y: y + pitchToY({ bottom: 34.5, top: 98.5, height }, pitch),
  };
}

async function drag(points, options) {
  await editor.dragThrough(await Promise.all(points.map((point) => at(...point))), options);
}

async function brightnessAt(seconds, note) {
  const [{ x, y }, box] = [await at(seconds, note), await editor.boxOf('burin-roll')];
  return editor.page.evaluate(
    (x, y) => {
      const canvas = deepQuery('burin-roll')[0].shadowRoot.querySelector('canvas');
      return Math.max(...canvas.getContext('2d').getImageData(x, y, 1, 1).data.subarray(0, 3));
    },
    x - box.x,
    y - box.y - 1,
  );
}

/** Of the cluster and the note an octave up, round the middle of the recording. */
function gainsIn(samples) {
  const middle = samples.subarray(1.7 * RATE, 2.3 * RATE);
  return [...CLUSTER, A5].map(
    (note) => Math.round(100 * amplitudeAt(middle, hzOf(note), RATE)) / 10,
  );
}

const textOf = async (name) =>
  (await editor.control(name, 'input')).evaluate((input) => input.value);

async function undo() {
  await editor.press('Mod+Z');
  await editor.idle();
}

test('the tuning is estimated, and the roll lights only the notes that sound', async () => {
  expect(parseFloat(await textOf('Tuning'))).toBeCloseTo(TUNING_HZ, 0);
  expect(await brightnessAt(2, A5)).toBeGreaterThan(200);
  expect(await brightnessAt(2, A5 + 1)).toBeLessThan(40);
  expect(await brightnessAt(0.5, A5)).toBeLessThan(40);
});

test('a wobbly stroke mutes one note, shows it, and can be undone', async () => {
  await drag([
    [1.3, A4],
    [2, A4 + 0.7],
    [2.7, A4 - 0.7],
  ]);
  expect(await brightnessAt(2, A4)).toBeLessThan(40);
  expect(await brightnessAt(2, A4 + 1)).toBeGreaterThan(200);
  const [samples] = await editor.exported();
  expect(gainsIn(samples)).toEqual([1, 0, 1, 1]);
  expect(samples.findIndex((value, n) => value !== sound[n])).toBeGreaterThan(RATE);
  await undo();
  expect(await brightnessAt(2, A4)).toBeGreaterThan(200);
});

test('the marquee, the lasso and the wand snap to notes', async () => {
  await editor.press('m');
  await drag([
    [1, A4 - 1.3],
    [3, A4 + 1.3],
  ]);
  await drag(
    [
      [0.5, A4 - 0.2],
      [3.5, A4 + 0.2],
    ],
    { hold: 'Alt' },
  );
  expect(await textOf('Notes')).toBe('G♯4, A♯4');
  await editor.press('l');
  await drag([
    [1, 59.6],
    [2, 62.4],
    [3, 59.6],
  ]);
  expect(await textOf('Notes')).toBe('C4..D4');
  await editor.press('w');
  await drag([[2, A5]]);
  const texts = [await textOf('Notes'), await textOf('From'), await textOf('To')];
  expect(texts.join(' ')).toMatch(/^A5 0:0(0\.99|1\.00)\d 0:0(2\.99|3\.00)\d$/);
});

test('typed notes are lifted with their harmonics, from the keyboard alone', async () => {
  await editor.type('Notes', 'C9');
  expect((await editor.texts('[role=alert]')).join()).toContain('above the Nyquist frequency');
  await editor.type('Notes', 'a4');
  await editor.type('From', '1.2');
  await editor.slide('Harmonics', 2);
  await editor.press('g');
  await editor.idle();
  expect(gainsIn((await editor.exported())[0])).toEqual([1, 2, 1, 2]);
  await undo();
  await editor.slide('Harmonics', 1);
});

test('a key solos its note in all playback, and edits nothing until asked', async () => {
  await editor.state(({ player }) => {
    const { audition } = player;
    player.audition = (...args) => ((window.heard = args[0]), audition.apply(player, args));
  });
  const heardGains = async () => {
    const read = async (length) => [...(await window.heard.read(0, 0, length))];
    return gainsIn(Float32Array.from(await editor.page.evaluate(read, LENGTH)));
  };
  await editor.dragThrough([await at(3, A4, 'burin-keyboard')]);
  expect(await heardGains()).toEqual([0, 1, 0, 0]);
  await editor.state(({ player }) => (player.stop(), delete window.heard));
  await editor.press('Space');
  expect(await heardGains()).toEqual([0, 1, 0, 0]);
  expect(await editor.operations()).toEqual([]);

  await editor.click('Keep as an edit');
  await editor.idle();
  expect(await editor.state(({ player }) => player.isPlaying.value)).toBe(false);
  expect(gainsIn((await editor.exported())[0])).toEqual([0, 1, 0, 0]);
  await undo();
});

test('the published basis shows its atom, and refuses a long span', async () => {
  await editor.click('Published');
  const { x, y } = await at(2, 60);
  await editor.page.mouse.move(x, y);
  await editor.control('96.0% of its energy lies in 5 tiles', 'svg');
  await editor.control('Atom of C4', 'strong');
  await editor.type('Notes', 'A4');
  await editor.click('Mute');
  await editor.idle();
  expect((await editor.notices()).join()).toContain('use the fast basis');
  expect(await editor.operations()).toEqual([]);
});

test('showing everything shows the whole keyboard', async () => {
  const notesOfEndKeys = async () => {
    const { x, y, width, height } = await editor.boxOf('burin-keyboard');
    const names = [];
    for (const edge of [y + height - 2, y + 2]) {
      await editor.page.mouse.move(x + width / 2, edge);
      await editor.idle();
      names.push(...(await editor.texts('strong')).filter((text) => text.startsWith('Atom of')));
    }
    return names;
  };
  await editor.click('Fast');
  expect(await notesOfEndKeys()).toEqual(['Atom of B1', 'Atom of D7']);
  await editor.press('0');
  // The band of B7 crosses 4 kHz.
  expect(await notesOfEndKeys()).toEqual(['Atom of A0', 'Atom of A♯7']);
});

test('found notes are selected whole by a click on a harmonic, and exported as MIDI', async () => {
  const { samples, notes } = madePiece('bowed', 1, 3, 16000, 1);
  await editor.openSamples([samples], 16000, 32, 'tune.wav');
  await editor.click('Notes');
  await editor.press('m');
  await editor.click('Find notes');
  await editor.idle();
  const [{ note, startSample, endSample }] = notes;
  const box = await editor.boxOf('burin-roll');
  // The roll starts with the notes from 35 to 98.
  const y = box.y + (box.height * (98.5 - (note + 12))) / 64;
  await editor.dragThrough([
    { x: box.x + (box.width * (startSample + endSample)) / 2 / samples.length, y },
  ]);
  await editor.press('Delete');
  await editor.idle();
  expect(await editor.operations()).toMatchObject([
    { harmonics: 8, notes: [{ note, startSample: expect.closeTo(startSample, -3.2) }] },
  ]);
  const { path, name } = await editor.downloaded(() => editor.click('Export MIDI'));
  const struck = parseMidi(readFileSync(path)).tracks[0].filter(({ type }) => type === 'noteOn');
  expect([name, struck.map(({ noteNumber }) => noteNumber)]).toEqual([
    'tune.mid',
    notes.map((one) => one.note),
  ]);
});
