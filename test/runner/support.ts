import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { serveModel, type HttpSettings, type Model } from '../../src/runner/index.js';
import { cleanUps } from '../e2e/support/process.js';

/** Serves a model on a free port, and keeps its log. */
export async function serve(model: Model<any, any, any>, { http, ...settings }: HttpSettings = {}) {
  const log: any[] = [];
  const at = (level: string) => (fields: object, message: string) => void log.push({ level, message, ...fields });
  const logger = { info: at('info'), warn: at('warn'), error: at('error') };
  const server = await serveModel(model, { ...settings, logger, http: { address: '127.0.0.1:0', ...http } });
  cleanUps.push(() => server.close());
  return { ...server, log, post: posting(server.url) };
}

export function posting(url: string) {
  return async (body: unknown, query = '', init: RequestInit = {}) => {
    const isRaw = typeof body === 'string' || body instanceof Uint8Array || body instanceof ReadableStream;
    const response = await fetch(`${url}/${query}`, {
      method: 'POST',
      body: isRaw ? body : JSON.stringify(body),
      ...init,
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const isJson = response.headers.get('content-type') === 'application/json';
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      body: isJson ? JSON.parse(bytes.toString()) : bytes.toString(),
    };
  };
}

/** Takes callbacks, and answers with the statuses in turn, and then with 200. */
export async function receiver(statuses: number[] = [], headers = {}) {
  const calls: { path?: string; headers: IncomingHttpHeaders; body: any }[] = [];
  const server = createServer(async (request, response) => {
    calls.push({ path: request.url, headers: request.headers, body: JSON.parse(await text(request)) });
    response.writeHead(statuses.shift() ?? 200, headers).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => server.close());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { calls, host, url: `http://${host}/done` };
}
