import { once } from 'node:events';
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { dirname, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { BURIN, burin, scratchFolder } from '../support/command';
import { startServer } from '../support/served';

const { url, stop } = await startServer(BURIN);
afterAll(stop);

/** Unlike `fetch`, this sends the path as it is. */
async function statusOf(path, method = 'GET') {
  const [response] = await once(
    request({ host: url.hostname, port: url.port, path, method }).end(),
    'response',
  );
  return response.resume().statusCode;
}

test('serves the editor on loopback', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  expect(await (await fetch(url)).text()).toContain('<burin-editor');
});

test('serves nothing but the page', async () => {
  for (const path of ['/../node/burin.js', '/%2e%2e/%2e%2e/package.json', '/package.json', '/%']) {
    expect(await statusOf(path)).toBe(404);
  }
  expect(await statusOf('/', 'PUT')).toBe(405);
});

test('says when a port is taken', () => {
  const { status, stderr } = burin('--port', url.port, '--no-open');
  expect([status, stderr]).toEqual([
    1,
    `burin: Port ${url.port}: It is in use. Choose another with --port.\n`,
  ]);
});

test('outlives a range that runs backwards, and a file that has gone', async () => {
  const scratch = scratchFolder();
  cpSync(dirname(BURIN), scratch.path('node'), { recursive: true });
  symlinkSync(resolve('node_modules'), scratch.path('node_modules'));
  mkdirSync(scratch.path('page'));
  writeFileSync(scratch.path('package.json'), '{ "type": "module" }');
  for (const name of ['index.html', 'gone.js'])
    writeFileSync(scratch.path(`page/${name}`), 'Some text');
  const server = await startServer(scratch.path('node/burin.js'));
  try {
    rmSync(scratch.path('page/gone.js'));
    await expect(fetch(new URL('gone.js', server.url))).rejects.toThrow();
    const response = await fetch(server.url, { headers: { Range: 'bytes=5-2' } });
    expect(await response.text()).toBe('Some text');
  } finally {
    server.stop();
    scratch.remove();
  }
});
