import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { tone } from '../support/signals';

const RATE = 48_000;
const quiet = tone(997, 2 * RATE, RATE, 0.1);
let editor;

beforeAll(async () => (editor = await startEditor({ width: 1024, height: 640 })));
afterEach(() => expect(editor.errors).toEqual([]));
afterAll(() => editor.close());

const markers = () => editor.state(({ document }) => document.markers);

function untilText(selector, text) {
  return editor.page.waitForFunction(
    (selector, text) => deepQuery(selector).some((element) => element.textContent.trim() === text),
    { timeout: 20_000 },
    selector,
    text,
  );
}

async function pick(name, ...paths) {
  const [chooser] = await Promise.all([editor.page.waitForFileChooser(), editor.click(name)]);
  await chooser.accept(paths);
}

/** The shares of the waveform's pixels that are drawn, and that are red. */
function waveform() {
  return editor.page.evaluate(() => {
    const canvas = deepQuery('burin-waveform')[0].shadowRoot.querySelector('canvas');
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const count = (isCounted) =>
      data.filter((_, at) => at % 4 === 0 && isCounted(at)).length / (data.length / 4);
    return {
      drawn: count((at) => data[at + 3] > 128),
      red: count((at) => data[at] > 240 && data[at + 2] < 100),
    };
  });
}

test('the meter, the panel and the waveform show the level, and overs are red', async () => {
  await editor.openSamples([quiet], RATE, 16);
  await editor.click('Levels');
  await untilText('dd', '−23.0 LUFS');
  await editor.focusPicture();
  await editor.press('Space');
  await untilText('button', '−20.0 dB');
  await editor.state(({ player }) => player.stop());
  expect(await waveform()).toEqual({ drawn: expect.closeTo(0.1, 1), red: 0 });

  await editor.press('Mod+A');
  await editor.state(({ selecting }) => selecting.apply({ kind: 'gain', gainDb: 24 }));
  await editor.press('Escape');
  await untilText('dd', '4.0 dBFS');
  await editor.idle();
  expect((await waveform()).red).toBeGreaterThan(0.95);
});

test('the export warns of those overs first, and writes float or lowers the level', async () => {
  const peakOf = async () => {
    const { path } = await editor.downloaded(() => editor.click('Export the file'));
    return wavChannels(readFileSync(path))[0].reduce((a, b) => Math.max(a, b));
  };
  await editor.click('Export');
  await editor.click('Write 32-bit float WAV');
  expect(await peakOf()).toBeCloseTo(0.1 * 10 ** (24 / 20), 2);

  await editor.click('Export');
  await editor.choose('Samples', '16-bit');
  await editor.click('Lower the level');
  await editor.idle();
  expect(await peakOf()).toBeCloseTo(10 ** (-0.1 / 20), 3);
  expect((await editor.notices()).join()).not.toMatch(/clipped/);
});

test.each([2000, 1_000_000])('a recording at %i Hz plays', async (rate) => {
  await editor.openSamples([tone(400, rate, rate, rate > 2000 ? 0.5 : 0.25)], rate, 16);
  await editor.focusPicture();
  await editor.press('Space');
  await editor.page.waitForFunction(
    () => deepQuery('burin-editor')[0].editor.player.peaks.value[0] > 0.2,
  );
  expect(await editor.texts('.notice.error')).toEqual([]);
});

test('markers are added, named, dragged, undone and saved as labels, and leave a search for clicks fresh', async () => {
  await editor.openSamples([quiet.with(27_000, 0.9)], RATE);
  await editor.click('Repair');
  await editor.click('Find clicks');
  await editor.idle();
  await editor.state(({ player }) => player.seek(24_000));
  await editor.press('k', 'F2');
  await editor.page.waitForFunction(() => deepQuery('input:focus').length > 0);
  await editor.page.keyboard.type('<i>Verse</i>\n');
  await editor.idle();
  const ruler = await editor.boxOf('burin-time-ruler');
  const at = (share) => ({ x: ruler.x + share * ruler.width, y: ruler.y + ruler.height - 8 });
  await editor.dragThrough([at(0.25), at(0.75)]);
  expect(await markers()).toEqual([
    { sample: expect.closeTo(72_000, -2.8), label: '<i>Verse</i>' },
  ]);
  await editor.focusPicture();
  await editor.press('Mod+Z');

  await pick('Import…', editor.file('labels.txt', '1\t1.5\t=Coda\r\n'));
  await editor.control('Label 2');
  const { path } = await editor.downloaded(() => editor.click('Save'));
  expect(readFileSync(path, 'utf8')).toBe(
    '0.500000\t0.500000\t<i>Verse</i>\n1.000000\t1.500000\t =Coda\n',
  );

  await editor.click('Repair');
  await editor.press('Shift+D');
  await editor.idle();
  expect((await editor.operations()).at(-1).kind).toBe('repair');
});

test('History becomes a chain, which measures each file anew and reports on it', async () => {
  await editor.openSamples([quiet], RATE);
  await editor.click('Levels');
  await editor.click('Peak, −1 dB');
  await editor.click('Apply');
  await editor.idle();
  await editor.click('History');
  await editor.click('Chain…');
  const saved = await editor.downloaded(() => editor.click('Save the chain'));
  expect(readFileSync(saved.path, 'utf8')).toBe('normalise --peak -1\n');

  const files = [
    editor.file('bad.wav', 'not sound'),
    editor.file('loud.wav', wavBytes([tone(997, RATE, RATE, 2)], RATE)),
  ];
  const { path } = await editor.downloaded(() => pick('Run on files…', ...files));
  expect(Math.max(...wavChannels(readFileSync(path))[0])).toBeCloseTo(0.8913, 4);
  await untilText('h2', '1 done, 1 failed');
  expect(await editor.texts('p.done')).toEqual([
    expect.stringMatching(/^loud.wav: .* Lowered by 7.0 dB/),
  ]);

  await pick('Open…', editor.file('chain.txt', 'trim --to 1\r\nfade --in never'));
  await untilText(
    'p.failed',
    'Line 2: --in: "never" is not a time, such as 1.5, 0:01.500 or 66150smp.',
  );
  await pick('Open…', editor.file('chain.txt', 'trim --to 1\r\nresample --rate 8k'));
  await untilText('p', '2 steps.');
  await editor.click('Run on this recording');
  await editor.idle();
  expect(await editor.state(({ document }) => document.shape)).toMatchObject({
    sampleRate: 8000,
    frameCount: 8000,
  });
});
