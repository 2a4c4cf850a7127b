// Icepack's HTTP protocol: a POST gives an id, and GETs of that id are answered until it is done.
import { Hono } from 'hono';
import { firstValueFrom, lastValueFrom } from 'rxjs';
import { clock } from '../../engine/options.js';
import { UPLOAD_ROUTE, findIcepackModel, typesAt } from '../../models/icepack-names.js';
import { MODEL_KINDS } from '../../models/registry.js';
import { IDEMPOTENCY_HEADER } from '../../rpc/services.js';
import { generalError } from '../../runs/failure.js';
import type { Acceptance } from '../../runs/intake.js';
import type { Runs } from '../../runs/runs.js';
import type { Result } from '../../runs/threads/results.js';
import { readBody } from './body.js';
import { poll } from './icepack-poll.js';
import { allowOnly, type App, type Env, type Exchange } from './replies.js';

/** The last step of a JSON upload's path, and the message that goes there. */
const UPLOAD_NAMES = { model: 'Model', transitset: 'TransitSet' };
/** Either an id or a type may follow a base route. Types have letters that no id has. */
const ID = '[0-9a-f-]+';

/** The routes follow from the registry. The path alone says whether a body is protobuf or JSON. */
export function icepackRoutes(runs: Runs): App {
  const app = new Hono<Env>({ strict: false });
  const names = MODEL_KINDS.flatMap(({ icepack }) => icepack ?? []);
  const solveRoutes = new Set(names.map(({ route }) => route));
  const dataRoutes = new Set(names.flatMap(({ dataRoute }) => dataRoute ?? []));
  const post = (path: string, accept: (exchange: Exchange) => Promise<string>): void => {
    app.post(path, async (exchange) => exchange.json({ requestid: await accept(exchange) }));
    app.all(path, allowOnly('POST'));
  };

  post(UPLOAD_ROUTE, (exchange) => upload(runs, exchange, UPLOAD_ROUTE));
  for (const route of dataRoutes) {
    for (const [step, name] of Object.entries(UPLOAD_NAMES)) {
      post(`${route}/:type/${step}`, (exchange) => upload(runs, exchange, route, name));
      app.get(`${route}/:type/${step}/:id`, (exchange) => poll(runs, exchange, route));
    }
  }
  for (const route of [...solveRoutes, ...dataRoutes]) {
    for (const path of [`${route}/:id{${ID}}`, `${route}/:type/:id{${ID}}`]) {
      app.get(path, (exchange) => poll(runs, exchange, route));
      app.all(path, allowOnly('GET'));
    }
  }
  for (const route of solveRoutes) {
    app.get(`${route}/:id`, (exchange, next) =>
      typesAt(route).includes(exchange.req.param('id')) ? next() : poll(runs, exchange, route),
    );
    for (const path of [route, `${route}/:type`]) post(path, (exchange) => submit(runs, exchange, route));
  }
  return app;
}

async function submit(runs: Runs, exchange: Exchange, route: string): Promise<string> {
  const arrivedAt = clock();
  const { bytes, icepackType = '' } = await unwrap(runs, exchange, route);
  const { name: model } = findIcepackModel(route, icepackType);
  const { owner } = exchange.get('caller');
  const submission = { model, bytes, owner, icepackType, arrivedAt, deadline: Infinity, isDetached: true };
  const acceptance = await firstValueFrom(runs.solve(submission, exchange.req.header(IDEMPOTENCY_HEADER)));
  return (acceptance as Acceptance).runId;
}

async function upload(runs: Runs, exchange: Exchange, route: string, uploadName?: string): Promise<string> {
  const { bytes } = await unwrap(runs, exchange, route, uploadName);
  return runs.keep(exchange.get('caller').owner, bytes);
}

async function unwrap(runs: Runs, exchange: Exchange, route: string, uploadName?: string): Promise<Result> {
  const { maxNesting } = runs.plant.executor.limits;
  const icepackType = exchange.req.param('type');
  const model = icepackType === undefined ? undefined : findIcepackModel(route, icepackType);
  if (uploadName && !model?.uploads[uploadName]) throw generalError('invalid', `${icepackType} takes no ${uploadName}`);
  const json = icepackType === undefined ? undefined : { icepackType, uploadName, maxNesting };
  const bytes = await readBody(exchange);
  return lastValueFrom(runs.perform({ type: 'unwrap', bytes, route, json }));
}
