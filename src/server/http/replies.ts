import type { HttpBindings } from '@hono/node-server';
import type { Context, Hono } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Logger } from 'pino';
import { describeFault, type ErrorCode } from '../../base/errors.js';
import type { Caller } from '../../runs/caller.js';
import { toFailure } from '../../runs/failure.js';
import type { Allowance } from '../incoming.js';

export interface Env {
  Bindings: HttpBindings;
  Variables: { caller: Caller; allowance: Allowance };
}
export type App = Hono<Env>;
export type Exchange = Context<Env>;

const STATUSES: Readonly<Record<ErrorCode, ContentfulStatusCode>> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  cancelled: 409,
  exhausted: 429,
  internal: 500,
  unavailable: 503,
};

export function errorReply(exchange: Exchange, error: unknown, log: Logger): Response {
  const { code, faults, omitted, stack } = toFailure(error);
  if (code === 'internal') log.error({ path: exchange.req.path, stack }, 'request failed');
  // A limit that is passed at some place in the request would be passed again later.
  const status = code === 'exhausted' && faults[0].path ? 413 : STATUSES[code];
  if (status === 401) exchange.header('WWW-Authenticate', 'Bearer');
  if (status === 429 || status === 503) exchange.header('Retry-After', '1');
  const lines = [...faults.map(describeFault), ...(omitted > 0 ? [`and ${omitted} more`] : [])];
  const isForPage = exchange.req.path.startsWith('/api/');
  return exchange.json({ code: status, message: lines.join('\n'), ...(isForPage && { faults }) }, status);
}

/** A response refuses shared memory, which is what the store's blobs come in. */
export function asBody(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return bytes.buffer instanceof ArrayBuffer ? (bytes as Uint8Array<ArrayBuffer>) : new Uint8Array(bytes);
}

export function allowOnly(method: 'GET' | 'POST'): (exchange: Exchange) => Response {
  const allowed = method === 'GET' ? 'GET, HEAD' : method;
  return (exchange) => exchange.json({ code: 405, message: `use ${method}` }, 405, { Allow: allowed });
}
