// A second origin, on the loopback address, that serves what a test puts in `files`.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll } from 'vitest';

/** Paths under /private/ are served without CORS. */
export function useFileServer() {
  const files = new Map<string, string | Uint8Array>();
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url!);
    const cors = path.startsWith('/private/') ? {} : { 'Access-Control-Allow-Origin': '*' };
    response
      .writeHead(files.has(path) ? 200 : 404, { ...cors, 'Cross-Origin-Resource-Policy': 'cross-origin' })
      .end(files.get(path));
  });
  beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
  afterAll(() => void server.close());
  return { files, base: () => `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}
