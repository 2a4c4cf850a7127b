import { Hono } from 'hono';
import { lastValueFrom } from 'rxjs';
import { runsCsv, summariesCsv } from '../../../experiments/csv.js';
import type { Lab } from '../../../experiments/lab.js';
import { generalError } from '../../../runs/failure.js';
import type { TypedService } from '../../typed-calls.js';
import { readBody } from '../body.js';
import { asBody, type App, type Env } from '../replies.js';

/** Browsers cannot speak gRPC, so the pages of apps and experiments post the same messages here. */
export function dashboardCalls(services: readonly TypedService[], lab: Lab): App {
  const app = new Hono<Env>({ strict: false }).basePath('/api');
  app.get('/apps/:appId/experiments/:kind/:id/:table{(?:runs|summaries)}', async (exchange) => {
    const { table, ...name } = exchange.req.param();
    const experiments = lab.experimentsFor(exchange.get('caller'));
    const csv =
      table === 'runs'
        ? runsCsv((await experiments.listExperimentRuns({ ...name, offset: 0, limit: 0 })).runs)
        : summariesCsv((await experiments.getExperiment({ ...name, indicators: [] })).results!);
    return exchange.body(csv, 200, { 'Content-Type': 'text/csv; charset=utf-8', 'Cache-Control': 'no-store' });
  });
  return app.post('/calls/:service/:method', async (exchange) => {
    const { service: name, method } = exchange.req.param();
    const service = services.find(({ definition }) => definition.fullName === name);
    const [key] =
      Object.entries(service?.definition.methods ?? {}).find(([, it]) => it.name === method && !it.responseStream) ??
      [];
    if (!service || !key) throw generalError('not-found', 'there is no such call');
    const response = await lastValueFrom(service.call(key, exchange.get('caller'), await readBody(exchange)));
    return exchange.body(asBody(response), 200, {
      'Content-Type': 'application/x-protobuf',
      'Cache-Control': 'no-store',
    });
  });
}
