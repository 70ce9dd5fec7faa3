import { afterAll, beforeAll, expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { screenOf, shareUnlike } from '../support/screen';
import { noise, sum, tone } from '../support/signals';

const LENGTH = 1 << 15;
const CLICKS = [8000, 24000];
const sound = sum(tone(1000, LENGTH), noise(LENGTH, 3e-4));
for (const at of CLICKS) sound[at] += 0.7;
let editor;

const screen = () => screenOf(editor);

beforeAll(async () => {
  editor = await startEditor({ engine: 'cpu', webgpu: true, width: 1024, height: 800 });
  await editor.openSamples([sound]);
  await editor.choose('Colours', 'Grey');
});
afterAll(async () => {
  expect(editor.errors).toEqual([]);
  await editor.close();
});

test('beside an STFT, a click is thin on the left and smeared on the right', async () => {
  await editor.click('Split against a Hann STFT');
  const { at } = await screen();
  const [[thin], [smeared]] = await Promise.all(CLICKS.map((click) => at(click + 300, 8000)));
  expect(smeared).toBeGreaterThan(thin + 60);
  await editor.click('Split against a Hann STFT');
});

test('coloured by λ, a tone and a click have different hues', async () => {
  await editor.click('Colour by λ');
  const { at } = await screen();
  const warmth = ([red, , blue]) => Math.sign(red - blue);
  expect(warmth(await at(16000, 1000)) * warmth(await at(CLICKS[0], 8000))).toBe(-1);
  await editor.click('Colour by λ');
});

test('a picture that was mended tile by tile equals one drawn afresh, on either engine', async () => {
  const before = await screen();
  await editor.drag([
    [12000, 1000],
    [20000, 1000],
  ]);
  await editor.page.mouse.move(0, 0);
  const mended = await screen();
  expect(shareUnlike(before, mended, 8)).toBeGreaterThan(0.001);
  for (const colours of ['Inferno', 'Grey']) {
    await editor.choose('Colours', colours);
    await editor.idle();
  }
  expect(shareUnlike(mended, await screen(), 0)).toBe(0);

  await editor.choose('Engine', 'webgpu');
  await editor.page.waitForFunction(() => deepQuery('burin-editor')[0].editor.engine.device.value);
  expect(shareUnlike(mended, await screen(), 3)).toBeLessThan(0.001);
});

test('the engines also agree on a split view coloured by λ', async () => {
  await editor.click('Split against a Hann STFT');
  await editor.click('Colour by λ');
  const onGpu = await screen();
  await editor.choose('Engine', 'cpu');
  expect(shareUnlike(onGpu, await screen(), 20)).toBeLessThan(0.01);
});

test.each(['Sharpen', 'Phase', 'Frequency'])('the engines agree on %s', async (control) => {
  if (control === 'Sharpen') await editor.click('Split against a Hann STFT');
  // The usual frame has the larger kernels, and once is enough for those.
  if (control === 'Phase') await editor.choose('Frame', '512 samples');
  const before = await screen();
  await editor.click(control);
  const onCpu = await screen();
  expect(shareUnlike(before, onCpu, 20)).toBeGreaterThan(0.01);
  await editor.choose('Engine', 'webgpu');
  expect(shareUnlike(onCpu, await screen(), 40)).toBeLessThan(0.01);
  expect(await editor.state(({ engine }) => engine.name.value)).toBe('webgpu');
  await editor.choose('Engine', 'cpu');
});
