import { Hono } from 'hono';
import { filter, fromEvent, lastValueFrom, of, takeUntil, tap } from 'rxjs';
import { clock } from '../../engine/options.js';
import { toStopsReply } from '../../formats/stops-body.js';
import { IDEMPOTENCY_HEADER, RUN_ID_HEADER, STOPS_SERVICE } from '../../rpc/services.js';
import { generalError } from '../../runs/failure.js';
import type { Runs } from '../../runs/runs.js';
import type { Message } from '../../runs/threads/messages.js';
import { readBody } from './body.js';
import { allowOnly, type App, type Env, type Exchange } from './replies.js';

const ROUTE = '/stops/solve';

/** Takes the input as the body and the options as the query, and answers with the final plan. */
export function stopsRoutes(runs: Runs): App {
  const app = new Hono<Env>({ strict: false });
  app.post(ROUTE, (exchange) => solve(runs, exchange));
  app.all(ROUTE, allowOnly('POST'));
  return app;
}

async function solve(runs: Runs, exchange: Exchange): Promise<Response> {
  const caller = { model: STOPS_SERVICE.model, owner: exchange.get('caller').owner, arrivedAt: clock() };
  const settings = Array.from(new URL(exchange.req.url).searchParams, ([name, value]) => ({ name, value }));
  const wrapping = runs.perform({ type: 'wrap-stops', bytes: await readBody(exchange), settings });
  const { bytes, warning } = await lastValueFrom(wrapping);
  const finals = runs.solve({ ...caller, bytes, deadline: Infinity }, exchange.req.header(IDEMPOTENCY_HEADER)).pipe(
    tap((event) => {
      if (event.kind !== 'accepted') return;
      exchange.header(RUN_ID_HEADER, event.runId);
      // From here on the queue's limits count it.
      exchange.get('allowance').release();
    }),
    filter((event): event is Message => event.kind === 'final'),
  );
  const { outgoing } = exchange.env;
  const hangUp = outgoing.destroyed ? of(true) : fromEvent(outgoing, 'close');
  const final = await lastValueFrom(finals.pipe(takeUntil(hangUp)), { defaultValue: undefined });
  if (final === undefined) throw generalError('cancelled', 'the call has ended');
  return exchange.body(toStopsReply(final.response, warning), 200, { 'Content-Type': 'application/json' });
}
