import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openTab, startEditor } from '../support/editor-page';
import { skipGpuWork } from '../support/idle-gpu';
import { screenOf, shareUnlike } from '../support/screen';
import { noise, snrDb, sum, tone } from '../support/signals';

const SIZE = { width: 1024, height: 640 };
const sound = sum(tone(1003, 88200, 44100, 0.1), noise(88200, 1e-4));
let editor;

beforeAll(async () => {
  editor = await startEditor({ engine: 'cpu', webgpu: true, ...SIZE });
  await editor.openSamples([sound]);
});
afterAll(async () => {
  expect(editor.errors).toEqual([]);
  await editor.close();
});

async function inGpuTab(prepare, work) {
  const url = editor.page.url().replace('cpu', 'webgpu');
  const options = { ...SIZE, prepare: (page) => page.evaluateOnNewDocument(prepare) };
  const tab = await openTab(editor.page.browser(), url, options);
  await work(tab).finally(() => tab.close());
}

/** Runs in the page: a step in every frame, with the quality before and after that frame. */
async function drag({ display }, name, values) {
  const [{ dataset }] = deepQuery('burin-spectrogram');
  const frames = [];
  for (const value of values) {
    display[name].value = value;
    const [submitted, before] = [window.gpuCalls?.submit, dataset.quality];
    await new Promise(requestAnimationFrame);
    frames.push({ before, after: dataset.quality, submits: window.gpuCalls?.submit - submitted });
  }
  return frames;
}

test('every frame of a drag shows its own value, and the end is as if drawn afresh', async () => {
  await editor.choose('Rule', 'Fixed λ');
  const frames = await editor.state(drag, 'lambda', [0.1, 0.2, 0.5, 0.8]);
  await editor.choose('Rule', 'Adaptive: sparse');
  await editor.idle();
  frames.push(...(await editor.state(drag, 'bias', [-0.5, 0.5, 1])));
  for (const { before, after } of frames) {
    expect(before).toBe('outdated');
    expect(after).not.toBe('outdated');
  }
  const dragged = await screenOf(editor);
  await editor.openSamples([sound]);
  expect(shareUnlike(dragged, await screenOf(editor), 0)).toBe(0);
});

test.each([0, 0.6])(
  'at λ = %s the readout has the pixel’s level, and a sine’s own',
  async (lambda) => {
    await editor.slide('λ', lambda);
    await editor.choose('Colours', 'Grey');
    await editor.slide('Ceiling', 0);
    for (const hz of [985, 1003, 1030]) {
      await editor.page.mouse.move(0, 0);
      const [grey] = await (await screenOf(editor)).at(44100, hz);
      const { x, y } = await editor.at(44100, hz);
      await editor.page.mouse.move(x, y);
      await editor.page.waitForFunction(() => deepQuery('[title=Level]')[0]?.textContent);
      const [level] = await editor.texts('[title=Level]');
      expect(parseFloat(level.replace('−', '-'))).toBeCloseTo((100 * grey) / 255 - 100, 0);
      expect(await editor.texts('[title*="nearest peak"]')).toEqual(['Peak 1003.0 Hz, −20.0 dBFS']);
    }
  },
);

test('along λ, a stroke across a hit takes the hit and spares the note', async () => {
  const note = tone(3000, 88200);
  const hit = noise(88200, 0.1).map((value, n) =>
    n < 44100 ? 0 : value * Math.exp((44100 - n) / 150),
  );
  await editor.openSamples([sum(note, hit)]);
  await editor.choose('Rule', 'Adaptive: sparse');
  await editor.slide('Bias', 0);
  await editor.click('Edit along λ');
  await editor.choose('Brush', 'Erase');
  await editor.drag([
    [44200, 22000],
    [44200, 0],
  ]);
  const [edited] = await editor.exported();
  const around = (samples) => samples.subarray(43000, 46000);
  expect(snrDb(around(note), around(edited))).toBeGreaterThan(
    snrDb(around(note), around(sum(note, hit))) + 6,
  );
  await editor.click('Stop editing along λ');
  expect(await editor.state(({ display }) => display.limitsLambda.value)).toBe(false);
});

test('a picture is saved at the size that is asked for', async () => {
  await editor.type('PNG size', '1300x200');
  const png = readFileSync((await editor.downloaded(() => editor.click('Save PNG'))).path);
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([1300 + 108, 200 + 54]);
});

test('the frame follows the sample rate', async () => {
  await editor.openSamples([tone(300, 8000, 16000)], 16000);
  expect(await editor.state(({ display }) => display.analysis.value.size)).toBe(1024);
});

test.runIf(process.env.THOROUGH)(
  'the benchmark drags the picture, and puts its settings back',
  async () => {
    const settings = () => editor.state(({ display }) => display.analysis.value);
    await editor.choose('Frame', '256 samples');
    const before = await settings();
    await editor.click('Benchmark');
    await editor.click('Run');
    await editor.page.waitForFunction(() => deepQuery('td').length === 8);
    expect((await editor.texts('td')).join(' ')).toMatch(
      /^λ \d+ \d+% \d+ ms Bias \d+ \d+% \d+ ms$/,
    );
    expect(await settings()).toEqual(before);
  },
);

test('on WebGPU a frame of a drag is one command buffer, with that frame’s value', () =>
  inGpuTab(skipGpuWork, async (tab) => {
    for (const { after, submits } of await tab.state(drag, 'bias', [-0.5, 0.5, 1, 0]))
      expect([after === 'outdated', submits]).toEqual([false, 1]);
  }));

test('a shader that does not compile hands the picture to the CPU engine', () =>
  inGpuTab(
    () => {
      GPUDevice.prototype.createComputePipelineAsync = () =>
        Promise.reject(new Error('no registers'));
    },
    async (tab) => {
      expect(await tab.state(({ engine }) => engine.name.value)).toBe('cpu');
      expect(await tab.notices()).toContain(
        'WebGPU failed (no registers). The CPU engine took over.',
      );
    },
  ));
