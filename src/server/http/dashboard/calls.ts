import { Hono } from 'hono';
import { lastValueFrom } from 'rxjs';
import { generalError } from '../../../runs/failure.js';
import type { TypedService } from '../../typed-calls.js';
import { readBody } from '../body.js';
import type { App, Env } from '../replies.js';

/** Browsers cannot speak gRPC, so the pages of apps and experiments post the same messages here. */
export function dashboardCalls(services: readonly TypedService[]): App {
  return new Hono<Env>({ strict: false }).post('/api/calls/:service/:method', async (exchange) => {
    const { service: name, method } = exchange.req.param();
    const service = services.find(({ definition }) => definition.fullName === name);
    const [key] =
      Object.entries(service?.definition.methods ?? {}).find(([, it]) => it.name === method && !it.responseStream) ??
      [];
    if (!service || !key) throw generalError('not-found', 'there is no such call');
    const response = await lastValueFrom(service.call(key, exchange.get('caller'), await readBody(exchange)));
    return exchange.body(response as Uint8Array<ArrayBuffer>, 200, {
      'Content-Type': 'application/x-protobuf',
      'Cache-Control': 'no-store',
    });
  });
}
