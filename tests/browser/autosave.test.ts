import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { CHANNELS, SAMPLE_RATE } from '../fixtures/version-1';
import { launchBrowser } from '../support/browser';
import { scratchFolder } from '../support/command';
import { openTab } from '../support/editor-page';
import { wavBytes, wavChannels } from '../support/plain-wav';
import { peakErrorDb } from '../support/regions';
import { startServer } from '../support/served';
import { noise } from '../support/signals';

const scratch = scratchFolder();
const SIZE = { width: 1024, height: 640 };
let server;
let browser;

beforeAll(async () => (server = await startServer()));
afterEach(() => browser.close());
afterAll(() => {
  server.stop();
  scratch.remove();
});

async function launch(profile) {
  browser = await launchBrowser({ webgpu: false, userDataDir: scratch.path(profile) });
}

async function tabWithStrokes(name, count, prepare = undefined) {
  const editor = await openTab(browser, server.url.href, { ...SIZE, prepare });
  await editor.openSamples([noise(20000)], 44100, 32, name);
  for (let n = 0; n < count; n++)
    await editor.drag([
      [3000 * n + 1000, 2000],
      [3000 * n + 3000, 900],
    ]);
  return editor;
}

/** Makes writes to one of the database's stores fail as they do on a full disk. */
const withFullStore = (name) => (page) =>
  page.evaluateOnNewDocument((name) => {
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (...args) {
      if (this.name === name) throw new DOMException('No room.', 'QuotaExceededError');
      return put.apply(this, args);
    };
  }, name);

test('every finished operation comes back after the browser is killed', async () => {
  await launch('killed');
  const before = await tabWithStrokes('take.wav', 3);
  const expected = await before.exportedBytes();
  await before.drag([[15000, 500]]);
  const operations = await before.operations();
  const exited = once(browser.process(), 'exit');
  process.kill(-browser.process().pid, 'SIGKILL');
  await exited;

  await launch('killed');
  const after = await openTab(browser, server.url.href, SIZE);
  await after.click('Resume');
  await after.idle();
  expect(await after.operations()).toEqual(operations);
  await after.press('Mod+Z');
  expect((await after.exportedBytes()).equals(expected)).toBe(true);

  await after.drag([[17000, 5000]]);
  const resumed = await after.operations();
  await after.page.reload();
  await after.click('Resume');
  await after.idle();
  expect(await after.operations()).toEqual(resumed);
  await after.close();
});

test.runIf(process.env.THOROUGH)('two tabs on one recording each keep their own work', async () => {
  await launch('tabs');
  const first = await tabWithStrokes('take.wav', 1);
  const second = await openTab(browser, server.url.href, SIZE);
  expect(
    await second.state((editor) =>
      editor.recovery.refresh().then(() => editor.recovery.work.value),
    ),
  ).toEqual([]);
  await second.close();
  const third = await tabWithStrokes('take.wav', 2);
  await first.close();
  await third.page.reload();
  await third.click('Work kept in this browser');
  await expect
    .poll(() => third.texts('.work > div'), { timeout: 20_000 })
    .toEqual([expect.stringMatching(/^2 edits/), expect.stringMatching(/^1 edit /)]);
  await third.close();
});

test('a source that could not be kept is asked for, and only the right one is taken', async () => {
  await launch('no-source');
  const editor = await tabWithStrokes('take.wav', 1, withFullStore('sources'));
  const operations = await editor.operations();
  await editor.page.reload();
  await editor.click('Resume');
  const choose = async (path) => {
    const [chooser] = await Promise.all([
      editor.page.waitForFileChooser(),
      editor.click('Choose the file…'),
    ]);
    await chooser.accept([path]);
    await editor.idle();
  };
  await choose(editor.file('other.wav', wavBytes([noise(20000, 0.1, 2)])));
  expect((await editor.notices()).join()).toContain('another recording');
  await choose(`${editor.folder}/take.wav`);
  expect(await editor.operations()).toEqual(operations);
  await editor.close();
});

test('full storage gives a warning, offers a file, and guards the work from being replaced', async () => {
  await launch('full');
  const editor = await tabWithStrokes('take.wav', 1, withFullStore('work'));
  expect(await editor.notices()).toEqual([expect.stringContaining('storage is full')]);
  editor.page.once('dialog', (dialog) => dialog.dismiss());
  await editor.openSamples([noise(500)], 44100, 32, 'next.wav');
  expect(await editor.operations()).toHaveLength(1);
  const offer = await editor.control('Save project', '.notice button');
  expect((await editor.downloaded(() => offer.click())).name).toBe('take.burin.json');
  await editor.openSamples([noise(500)], 44100, 32, 'next.wav');
  expect(await editor.texts('bdi')).toEqual(['next.wav']);
  await editor.close();
});

test('an autosave of version 1 comes back, and sounds as it did', async () => {
  await launch('version-1');
  const editor = await openTab(browser, server.url.href, SIZE);
  const stored = JSON.parse(readFileSync('tests/fixtures/version-1-autosave.json', 'utf8'));
  await editor.page.evaluate(
    async ({ work, operations }, source) => {
      const opening = indexedDB.open('burin');
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const stores = opening.result.transaction(['work', 'operations', 'sources'], 'readwrite');
      stores.objectStore('work').put(work);
      for (const [key, operation] of operations)
        stores.objectStore('operations').put(operation, key);
      stores.objectStore('sources').put(new Blob([Uint8Array.from(source)]), work.id);
      await new Promise((resolve) => (stores.oncomplete = resolve));
    },
    stored,
    [...wavBytes(CHANNELS, SAMPLE_RATE)],
  );
  await editor.page.reload();
  await editor.click('Resume');
  await editor.idle();
  const expected = wavChannels(readFileSync('tests/fixtures/version-1.wav'));
  for (const [channel, samples] of (await editor.exported()).entries())
    expect(peakErrorDb(expected[channel], samples)).toBeLessThan(-80);
  expect(await editor.state(({ document }) => document.history.value.entries.length)).toBe(
    stored.work.entries.length,
  );
});
