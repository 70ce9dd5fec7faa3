import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { scratchFolder } from '../support/command';
import { openTab } from '../support/editor-page';
import { launchFirefox } from '../support/firefox';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { screenOf } from '../support/screen';
import { startServer } from '../support/served';
import { snrDb, sum, tone } from '../support/signals';

const LENGTH = 44100;
const kept = tone(1000, LENGTH);
const original = wavBytes([sum(kept, tone(6000, LENGTH))], 44100, 24);
const downloads = scratchFolder();
let server, browser;

beforeAll(async () => {
  [server, browser] = await Promise.all([
    startServer(),
    launchFirefox({ downloads: downloads.folder }),
  ]);
});
afterAll(async () => {
  await browser.close();
  server.stop();
  downloads.remove();
});

test.each(['cpu', 'webgpu'])(
  'opens, draws, paints and exports on the %s engine',
  async (engine) => {
    const editor = await openTab(browser, `${server.url}?engine=${engine}`, {
      width: 1024,
      height: 640,
    });
    await editor.open(editor.file(`${engine}.wav`, original));
    await editor.choose('Colours', 'Grey');
    const greyAt = async (hz) => (await (await screenOf(editor)).at(22000, hz))[0];
    expect(await greyAt(6000)).toBeGreaterThan(200);
    expect(await greyAt(3000)).toBeLessThan(20);

    await editor.choose('Brush', 'Erase');
    await editor.drag([
      [12000, 6000],
      [32000, 6000],
    ]);
    await editor.page.mouse.move(0, 0);
    expect(await greyAt(6000)).toBeLessThan(100);

    await editor.click('Export');
    await editor.click('Export the file');
    const [exported] = await vi.waitFor(() => {
      const bytes = readFileSync(downloads.path(`${engine}-edited.wav`));
      expect(bytes.length).toBe(original.length);
      return wavChannels(bytes);
    }, 60_000);
    const [source] = wavChannels(original);
    expect(exported.subarray(0, 9000)).toEqual(source.subarray(0, 9000));
    expect(snrDb(kept.subarray(16000, 28000), exported.subarray(16000, 28000))).toBeGreaterThan(40);
    expect(await editor.state(({ engine }) => engine.name.value)).toBe(engine);
    expect([
      ...editor.errors,
      ...(await editor.notices()).filter((text) => /fail/.test(text)),
    ]).toEqual([]);
    await editor.close();
  },
);
