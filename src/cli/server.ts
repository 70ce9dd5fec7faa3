import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { BurinError } from '../core/errors';
import { concerning } from '../node/failure';
import { warn } from './terminal';

const LOOPBACK = '127.0.0.1';
/** A browser keeps autosaved work by address, so the address should be the same every time. */
const USUAL_PORT = 7437;
/** Every built script of the command lies in dist/node. */
const PAGE = join(dirname(fileURLToPath(import.meta.url)), '..', 'page');

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw concerning(`Port ${port}`, error);
  }
}

/** Serves the built page and nothing else, to this machine only. Returns its address. */
export async function servePage(port?: number): Promise<string> {
  if (!existsSync(join(PAGE, 'index.html'))) {
    throw new BurinError('The page is not built. Run npm run build.');
  }
  // sirv lists the folder once and answers from that list, so no request ever becomes a path.
  const respond = sirv(PAGE, {
    etag: true,
    setHeaders(response) {
      response.setHeader('Cache-Control', 'no-cache');
      response.setHeader('X-Content-Type-Options', 'nosniff');
    },
  });
  const server = createServer((request, response) => {
    // The page needs no ranges, and sirv throws on some.
    delete request.headers.range;
    // It does not expect a listed file to have gone either.
    response.on('pipe', (file) => file.on('error', () => response.destroy()));
    if (request.method === 'GET' || request.method === 'HEAD') respond(request, response);
    else response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  });
  try {
    await listen(server, port ?? USUAL_PORT);
  } catch (error) {
    if (port !== undefined) throw error;
    warn(`Port ${USUAL_PORT} is taken. Work that was autosaved there will not show on another.`);
    await listen(server, 0);
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
