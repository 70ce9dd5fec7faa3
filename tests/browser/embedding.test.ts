import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { afterAll, expect, test } from 'vitest';
import { channelsOf, fixture, open } from '../support/audio-files';
import { launchBrowser } from '../support/browser';
import { openTab } from '../support/editor-page';

const SUB_PATH = '/tools/burin 1';

async function listening(respond) {
  const server = createServer(respond).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterAll(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

const page = sirv(fileURLToPath(new URL('../../dist/page', import.meta.url)));
const missing = [];
const host = await listening((request, response) => {
  response.setHeader('Access-Control-Allow-Origin', '*');
  const path = decodeURI(request.url);
  request.url = path.startsWith(SUB_PATH) ? path.slice(SUB_PATH.length) : '/none';
  page(request, response, () => response.writeHead(404).end(void missing.push(path)));
});
const site = await listening((_request, response) => {
  response.setHeader('Content-Type', 'text/html');
  response.end(`<!doctype html><title>Archive</title><link rel="icon" href="data:,">
    <script type="module" src="${host}${SUB_PATH}/editor.js"></script>
    <h1>Our archive</h1><burin-editor engine="cpu"></burin-editor>`);
});
const browser = await launchBrowser({ webgpu: false });
afterAll(() => browser.close());

/** The editor at `url`, and the origin of everything that it and its workers ask for. */
async function visit(url) {
  const origins = new Set();
  const prepare = (tab) =>
    tab.on(
      'request',
      (request) => /^http/.test(request.url()) && origins.add(new URL(request.url()).origin),
    );
  return { editor: await openTab(browser, url, { prepare }), origins };
}

test('the page works under a sub-path, opens every codec, and asks no other host', async () => {
  const { editor, origins } = await visit(`${host}${SUB_PATH}/`);
  for (const name of [
    'deep.flac',
    'alac-24.m4a',
    'aac.m4a',
    'mono.mp3',
    'vorbis-surround.ogg',
    'opus.opus',
    'ima.aifc',
  ]) {
    const [expected] = await channelsOf(await open(fixture(name)));
    await editor.open(editor.file(name, fixture(name)));
    const [exported] = await channelsOf(await open(await editor.exportedBytes()));
    expect(Buffer.from(exported.buffer).equals(Buffer.from(expected.buffer)), name).toBe(true);
  }
  expect([editor.errors, missing, [...origins]]).toEqual([[], [], [host]]);
  await editor.close();
});

test("the element works in another site's page, by one script tag", async () => {
  const { editor, origins } = await visit(site);
  await editor.page.evaluate(
    (contents) =>
      document.querySelector('burin-editor').open(new File([Uint8Array.from(contents)], 'take')),
    [...fixture('mono.mp3')],
  );
  await editor.idle();
  expect((await open(await editor.exportedBytes())).frameCount).toBe(4001);
  expect([editor.errors, missing, [...origins]]).toEqual([[], [], [site, host]]);
  await editor.close();
});
