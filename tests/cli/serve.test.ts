import { once } from 'node:events';
import { request } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { BURIN, burin } from '../support/command';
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
