import { Hono } from 'hono';
import { fieldError } from '../../../base/errors.js';
import { ArtifactStore, type ArtifactRow } from '../../../flows/store/artifacts.js';
import { FlowRecords, OF_RUN, type FlowRun, type TaskRow } from '../../../flows/store/records.js';
import { decodeValue, plainJson } from '../../../flows/values.js';
import type { Store } from '../../../runs/store/store.js';
import type { FlowSummary, FlowTaskView, FlowView, TaskDetails } from '../../../views/flow-types.js';
import { asBody, type App, type Env, type Exchange } from '../replies.js';

const MOST_RUNS = 500;
const PREVIEW_BYTES = 1 << 14;
/** A larger value would hold up the main thread, so it is sent as it is stored. */
const CONVERTED_BYTES = 1 << 24;
/** Of the run as a whole. The others are for its workers. */
const SHOWN_OF_RUN = /^(params|config|input|result|file .*)$/;

/** What the pages of flows call. A run that was launched on the store itself is an admin's to see. */
export function dashboardFlows(store: Store): App {
  const records = new FlowRecords(store);
  const ownersOf = (exchange: Exchange): string[] => {
    const { owner, isAdmin } = exchange.get('caller');
    return isAdmin ? [owner, ''] : [owner];
  };
  const runOf = (exchange: Exchange): Promise<FlowRun> => records.get(exchange.req.param('id')!, ownersOf(exchange));
  /** With no step, the run as a whole. */
  const taskOf = async (exchange: Exchange): Promise<{ run: FlowRun; task?: TaskRow; artifacts: ArtifactRow[] }> => {
    const run = await runOf(exchange);
    const { step, place } = exchange.req.query();
    const task = step ? (await records.tasks(run)).find((it) => it.step === step && it.place === place) : undefined;
    if (step && !task) throw fieldError('not-found', 'step', 'has no such task', step);
    const artifacts = await records.artifacts(run.id, task ?? OF_RUN);
    return { run, task, artifacts: artifacts.filter(({ name }) => task ?? SHOWN_OF_RUN.test(name)) };
  };
  const contentOf = async ({ bucket }: FlowRun, row: ArtifactRow): Promise<Uint8Array> => {
    const encoded = await new ArtifactStore(store, bucket).get(row);
    const isConverted = row.type === 'value' && row.size <= CONVERTED_BYTES;
    return isConverted
      ? Buffer.from(JSON.stringify(plainJson(decodeValue(encoded), row.name), null, 2))
      : encoded.bytes;
  };

  const app = new Hono<Env>({ strict: false }).basePath('/api/flows');
  app.get('/', async (exchange) => {
    const runs = await records.runs({
      owners: ownersOf(exchange),
      appRunId: exchange.req.query('appRun'),
      limit: MOST_RUNS,
    });
    return exchange.json(runs.map(summaryOf));
  });
  app.get('/:id', async (exchange) => {
    const run = await runOf(exchange);
    const tasks = await records.tasks(run);
    const steps = run.steps.map((step) => ({
      ...step,
      counts: countStatuses(tasks.filter((task) => task.step === step.name)),
    }));
    const { description, error, resumedFrom } = run;
    return exchange.json({
      ...summaryOf(run),
      description,
      error: error ?? undefined,
      resumedFrom,
      steps,
    } satisfies FlowView);
  });
  app.get('/:id/tasks', async (exchange) => {
    const run = await runOf(exchange);
    const step = run.steps.find(({ name }) => name === exchange.req.query('step'));
    return exchange.json(
      (await records.tasks(run))
        .filter((task) => task.step === step?.name)
        .map((task) => viewOf(task, step?.kind === 'app')),
    );
  });
  app.get('/:id/task', async (exchange) => {
    const { run, task, artifacts } = await taskOf(exchange);
    const listed = artifacts.map(async (row) => {
      // A bucket may be out of this server's reach.
      const content =
        row.type === 'value' && row.size <= PREVIEW_BYTES
          ? await contentOf(run, row).catch(() => undefined)
          : undefined;
      return { name: row.name, type: row.type, size: row.size, preview: content && Buffer.from(content).toString() };
    });
    return exchange.json({
      logs: task ? await records.logs(task) : [],
      artifacts: await Promise.all(listed),
    } satisfies TaskDetails);
  });
  app.get('/:id/artifact', async (exchange) => {
    const { run, artifacts } = await taskOf(exchange);
    const row = artifacts.find(({ name }) => name === exchange.req.query('name'));
    if (!row) throw fieldError('not-found', 'name', 'is not that of an artifact');
    // A report is the user's HTML, which must not be shown as this site's.
    const headers = { 'Content-Type': 'application/octet-stream', 'Content-Disposition': 'attachment' };
    return exchange.body(asBody(await contentOf(run, row)), 200, headers);
  });
  return app;
}

function summaryOf({ id, flow, status, createdAt, endedAt, tags, systemTags, appRunId }: FlowRun): FlowSummary {
  return {
    id,
    flow,
    status,
    createdAt,
    endedAt: endedAt ?? undefined,
    tags: [...tags, ...systemTags],
    appRunId: appRunId ?? undefined,
  };
}

function viewOf(
  { place, status, attempts, startedAt, endedAt, error, reusedFrom, delegateId }: TaskRow,
  isApp: boolean,
): FlowTaskView {
  const seconds = startedAt && endedAt ? (endedAt - startedAt) / 1000 : undefined;
  return {
    place,
    status,
    attempts,
    seconds,
    error: error ?? undefined,
    isReused: reusedFrom !== null,
    appRunId: (isApp && delegateId) || undefined,
  };
}

function countStatuses(tasks: readonly TaskRow[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const { status } of tasks) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}
