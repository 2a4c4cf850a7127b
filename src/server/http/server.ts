import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { TLSSocket } from 'node:tls';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { routePath } from 'hono/route';
import { generalError } from '../../runs/failure.js';
import type { Credentials } from '../access.js';
import type { Front } from '../front.js';
import { formatAddress, listenError, type Listener } from '../listener.js';
import { allowOnly, errorReply, type App, type Env } from './replies.js';

/** How long a closing server waits for replies that are on their way. */
const CLOSE_GRACE_MS = 3000;
const IDLE_SWEEP_MS = 50;

export interface Routes {
  /** Those that need no key. */
  readonly open: App;
  readonly keyed: App;
}

/** Health, readiness and metrics, and any further routes. */
export async function listenHttp(front: Front, port: number, routes?: Routes): Promise<Listener> {
  const { host, tls } = front;
  let isDraining = false;
  const app = createApp(front, () => isDraining, routes);
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  // A client's certificate is asked for but checked by route, so that a health probe needs none.
  const mutual = tls?.clientCa && { ca: tls.clientCa, requestCert: true, rejectUnauthorized: false };
  const server = tls ? createSecureServer({ cert: tls.cert, key: tls.key, ...mutual }) : createServer();
  server.on('request', (request, response) => void listener(request, response));

  await once(server.listen(port, host), 'listening').catch((error: Error) => {
    throw listenError(error, host, port, '--http-port');
  });
  return {
    address: formatAddress(host, (server.address() as AddressInfo).port),
    reportDraining: () => void (isDraining = true),
    close: async () => {
      const sweeping = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
      const cutting = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
      await once(server.close(), 'close');
      clearInterval(sweeping);
      clearTimeout(cutting);
    },
  };
}

function createApp({ plant, gate, incoming, metrics, tls }: Front, isDraining: () => boolean, routes?: Routes): App {
  const app = new Hono<Env>({ strict: false });
  app.onError((error, context) => errorReply(context, error, plant.log));
  app.notFound((context) => errorReply(context, generalError('not-found', 'there is no such path'), plant.log));
  app.use(async (context, next) => {
    await next();
    context.header('X-Content-Type-Options', 'nosniff');
    metrics.countRequest('http', routePath(context).replace(/\{.*?\}/g, ''), String(context.res.status));
  });

  for (const path of ['/healthz', '/health', '/readyz']) {
    app.get(path, (context) => {
      const fault = path === '/readyz' ? plant.store.database.fault : undefined;
      if (!isDraining() && !fault) return context.json({ status: 'SERVING' });
      return context.json({ status: 'NOT_SERVING', cause: fault ? 'the store is failing' : 'shutting down' }, 503);
    });
    app.all(path, allowOnly('GET'));
  }

  app.use(async (context, next) => {
    const { socket } = context.env.incoming;
    if (tls?.clientCa && !(socket instanceof TLSSocket && socket.authorized)) {
      throw generalError('unauthenticated', 'this server needs a client certificate from an authority that it trusts');
    }
    await next();
  });
  if (routes) app.route('/', routes.open);

  app.use(async (context, next) => {
    context.set('caller', await gate.admit(context.env.incoming.headers as Credentials));
    const allowance = incoming.allow();
    context.set('allowance', allowance);
    await next().finally(() => allowance.release());
  });
  app.get('/metrics', async (context) =>
    context.body(await metrics.registry.metrics(), 200, { 'Content-Type': metrics.registry.contentType }),
  );
  app.all('/metrics', allowOnly('GET'));
  return routes ? app.route('/', routes.keyed) : app;
}
