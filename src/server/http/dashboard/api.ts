import { Hono } from 'hono';
import { stream } from 'hono/streaming';
import { filter, firstValueFrom, ReplaySubject } from 'rxjs';
import { DrayError } from '../../../base/errors.js';
import { clock } from '../../../engine/options.js';
import { ROUNDINGS } from '../../../formats/benchmarks/instance.js';
import { ListRunsRequest } from '../../../gen/dray/runs/v1/runs.js';
import { MODEL_KINDS } from '../../../models/registry.js';
import { generalError } from '../../../runs/failure.js';
import type { Runs } from '../../../runs/runs.js';
import { PROGRAM } from '../../../runs/store/tables.js';
import type { ViewResult } from '../../../views/jobs.js';
import type { Download, RunPage, ServerInfo, Tiles } from '../../../views/types.js';
import { readBody } from '../body.js';
import { asBody, type App, type Env, type Exchange } from '../replies.js';
import { Desk, summaryOf, type OpenRun } from './desk.js';
import { RunTeller } from './events.js';

const JSON_TYPE = 'application/json';
const DOWNLOAD_TYPES: Readonly<Record<Download, string>> = {
  json: JSON_TYPE,
  csv: 'text/csv; charset=utf-8',
  geojson: 'application/geo+json',
  html: 'text/html; charset=utf-8',
};

/** What the dashboard's pages call. */
export function dashboardApi(runs: Runs, tiles: Tiles | undefined): App {
  const { roads } = runs.plant.executor;
  const hasStreets = roads !== undefined && 'map' in roads;
  const deskOf = (exchange: Exchange): Desk => new Desk(runs, exchange.get('caller').owner);
  const onRun =
    (handle: (exchange: Exchange, desk: Desk, run: OpenRun) => Promise<Response>) => async (exchange: Exchange) => {
      const desk = deskOf(exchange);
      return handle(exchange, desk, await desk.open(exchange.req.param('id')!));
    };

  const app = new Hono<Env>({ strict: false }).basePath('/api');
  app.use((exchange, next) => {
    exchange.header('Cache-Control', 'no-store');
    return next();
  });
  app.get('/server', (exchange) => {
    const models = MODEL_KINDS.map(({ name }) => name);
    return exchange.json({
      owner: exchange.get('caller').owner,
      models,
      roundings: ROUNDINGS,
      hasStreets,
      tiles,
    } satisfies ServerInfo);
  });
  app.get('/streets/:z{[12]?\\d}/:x{\\d{1,9}}/:y{\\d{1,9}}', async (exchange) => {
    if (!hasStreets) throw generalError('not-found', 'this server has no map');
    const [z, x, y] = (['z', 'x', 'y'] as const).map((name) => Number(exchange.req.param(name)));
    return reply(exchange, await deskOf(exchange).perform({ action: 'streets', tile: { z, x, y } }));
  });
  app.get('/runs', (exchange) => list(exchange, deskOf(exchange)));
  app.post('/runs', (exchange) => start(exchange, deskOf(exchange)));
  app.delete('/runs/:id', onRun(remove));
  app.post('/runs/:id/stop', onRun(stop));
  app.get('/runs/:id/events', onRun(events));
  app.post('/runs/:id/evaluate', onRun(evaluate));
  app.post('/runs/:id/revisions', onRun(revise));
  app.get('/runs/:id/plan/:format{(?:json|csv|geojson|html)}', onRun(download));
  return app;
}

async function list(exchange: Exchange, { service }: Desk): Promise<Response> {
  const { runs, nextPageToken } = await service.listRuns(
    ListRunsRequest.fromPartial({ pageToken: exchange.req.query('page') }),
  );
  return exchange.json({ runs: runs.map(summaryOf), nextPage: nextPageToken } satisfies RunPage);
}

async function start(exchange: Exchange, desk: Desk): Promise<Response> {
  const job = {
    action: 'open',
    contentType: exchange.req.header('Content-Type') ?? '',
    seconds: secondsOf(exchange),
  } as const;
  const result = await desk.perform(job, await readBody(exchange));
  return result.isRefusal ? reply(exchange, result) : submit(exchange, desk, result);
}

async function revise(exchange: Exchange, desk: Desk, { subject, summary }: OpenRun): Promise<Response> {
  const draft = await desk.perform(
    { ...subject, action: 'revise', seconds: secondsOf(exchange) },
    await readBody(exchange),
  );
  return submit(exchange, desk, { ...draft, title: summary.title, origin: subject.origin });
}

async function submit(
  exchange: Exchange,
  { runs, owner }: Desk,
  { model, bytes, title, origin }: ViewResult,
): Promise<Response> {
  const submission = {
    model: model!,
    bytes,
    title,
    origin,
    owner,
    arrivedAt: clock(),
    deadline: Infinity,
    isDetached: true,
  };
  const { runId } = await firstValueFrom(runs.solve(submission).pipe(filter((event) => event.kind === 'accepted')));
  return exchange.json({ id: runId }, 201);
}

async function evaluate(exchange: Exchange, desk: Desk, { subject }: OpenRun): Promise<Response> {
  return reply(exchange, await desk.perform({ ...subject, action: 'evaluate' }, await readBody(exchange)));
}

async function stop(exchange: Exchange, { runs }: Desk, { subject }: OpenRun): Promise<Response> {
  // A program has no plan to stop with.
  await runs.interrupt(subject.runId, subject.model === PROGRAM ? 'cancel' : 'stop');
  return exchange.body(null, 204);
}

async function remove(exchange: Exchange, { service }: Desk, { subject }: OpenRun): Promise<Response> {
  await service.deleteRun({ runId: subject.runId });
  return exchange.body(null, 204);
}

async function events(exchange: Exchange, desk: Desk, run: OpenRun): Promise<Response> {
  exchange.header('Content-Type', 'text/event-stream');
  // Without this, nginx holds the events back.
  exchange.header('X-Accel-Buffering', 'no');
  return stream(exchange, async (body) => {
    const hangUp = new ReplaySubject<void>(1);
    body.onAbort(() => hangUp.next());
    await new RunTeller(desk, run, (bytes) => body.write(bytes)).tell(hangUp);
  });
}

async function download(exchange: Exchange, desk: Desk, { subject, summary }: OpenRun): Promise<Response> {
  const format = exchange.req.param('format') as Download;
  const plan = await desk.runs.plant.store.runs.plan(subject.runId);
  if (plan === undefined) throw generalError('conflict', 'the run has no plan');
  const curve = await desk.curve(subject.runId);
  const result = await desk.perform(
    { ...subject, action: 'download', format, title: summary.title, curve },
    plan.bytes,
  );
  exchange.header('Content-Disposition', `attachment; filename="plan.${format}"`);
  return reply(exchange, result, DOWNLOAD_TYPES[format]);
}

function secondsOf(exchange: Exchange): number | undefined {
  const text = exchange.req.query('seconds');
  if (text === undefined) return undefined;
  if (Number(text) > 0) return Number(text);
  throw new DrayError('invalid', [
    { path: 'seconds', value: JSON.stringify(text.slice(0, 100)), message: 'must be a number above 0' },
  ]);
}

function reply(exchange: Exchange, { bytes, isRefusal }: ViewResult, type = JSON_TYPE): Response {
  return exchange.body(asBody(bytes), isRefusal ? 400 : 200, { 'Content-Type': type });
}
