import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { formatAddress, listenError, type Listener } from '../listener.js';

const HEALTH_PATH = /^\/(health|healthz)\/?(\?|$)/;

export async function listenHttp(host: string, port: number): Promise<Listener> {
  let isDraining = false;
  const server = createServer(({ url = '', method }, response) => {
    if (!HEALTH_PATH.test(url)) reply(response, 404, { code: 404, message: 'no such path; try /healthz' });
    else if (method !== 'GET' && method !== 'HEAD') {
      reply(response.setHeader('Allow', 'GET, HEAD'), 405, { code: 405, message: 'use GET' });
    } else if (isDraining) reply(response, 503, { status: 'NOT_SERVING' });
    else reply(response, 200, { status: 'SERVING' });
  });

  await once(server.listen(port, host), 'listening').catch((error: Error) => {
    throw listenError(error, host, port, '--http-port');
  });
  return {
    address: formatAddress(host, (server.address() as AddressInfo).port),
    reportDraining: () => {
      isDraining = true;
    },
    close: async () => {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

function reply(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
}
