// store-version-1.sqlite is what a server left on SIGTERM. Every release must open it, so it is never made again.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { status } from '@grpc/grpc-js';
import { beforeAll, expect, test } from 'vitest';
import { sqlitePath } from '../../src/runs/store/store.js';
import { ROOT, scratchFolder } from '../e2e/support/process.js';
import { definition, serve, type Service } from '../e2e/support/service.js';

const SECRET = 'dray_Wq0KHIgmDgTWxHlCsaZap_UwROsueb8L4lDvF-f-wqY';
const ENDED = 'f616a396-2be5-4efc-a3a8-986412b2115d';
const FAILED = '053a6b5e-9e7c-42b7-8330-e7bf3665216a';
const UPLOAD = '673f0ced-e229-46f0-b697-930fa2cd2bcb';
/** It names the upload, and has done 100,992 of its 200,000 iterations in 155 messages. */
const UNFINISHED = '63608190-14d2-4bc9-8ed1-3e97726cd897';
const STORED_COSTS = [2183.16, 2168.73, 2061.6, 2061.05, 2060.63];

let service: Service;
let planner: ReturnType<Service['sending']>;
beforeAll(async () => {
  const dataDir = scratchFolder();
  copyFileSync(join(ROOT, 'test/runs/store-version-1.sqlite'), sqlitePath(dataDir));
  service = await serve([`--data-dir=${dataDir}`, '--keep-runs=forever', '--keep-uploads=forever']);
  planner = service.sending({ apitoken: SECRET });
});

const show = (runId: string) => planner.runs('GetRun', { run_id: runId, with_request: true });
const messagesOf = (logs: any[]) => logs.map(({ message }) => message);

test('its key is still needed, is no admin, and owns the runs', async () => {
  await expect(service.runs('ListRuns')).rejects.toMatchObject({ code: status.UNAUTHENTICATED });
  await expect(planner.keys('ListKeys')).rejects.toMatchObject({ code: status.PERMISSION_DENIED });
  const { runs } = await planner.runs('ListRuns', {
    since: { seconds: 1_798_112_235 },
    until: { seconds: 1_798_112_237 },
  });
  expect(runs).toMatchObject([UNFINISHED, FAILED, ENDED].map((id) => ({ id, owner: 'planner' })));
});

test('the ended run has its request, log, costs and plan, and its idempotency key still names it', async () => {
  const { run, logs, costs, request } = await show(ENDED);
  expect(run).toMatchObject({ model: 'cvrp', status: 'RUN_STATUS_SUCCEEDED', idempotency_key: 'monday' });
  expect([messagesOf(logs), costs.length]).toEqual([['Accepted', 'Started'], 2]);
  const sent = definition['dray.cvrp.v1.SolveRequest'].deserialize(request);
  expect(sent.model.points).toHaveLength(4);

  const url = `http://${service.httpAddress}/vehicle-router/solve/cvrp-jkfdoctmp51n`;
  const headers = { Apitoken: SECRET, 'Idempotency-Key': 'monday' };
  const retry = await fetch(url, { method: 'POST', headers, body: JSON.stringify(sent) });
  expect(await retry.json()).toEqual({ requestid: ENDED });
  const reply = await fetch(`${url}/${ENDED}`, { headers });
  expect(await reply.json()).toMatchObject({ state: 'COMPLETED', solution: { objective: 54, routes: [{}, {}] } });
});

test('the failed run has its error', async () => {
  const error = 'model.vehicles: is empty: at least one vehicle is needed';
  expect((await show(FAILED)).run).toMatchObject({ status: 'RUN_STATUS_FAILED', error });
  expect(await planner.watch(FAILED).ended).toMatchObject({ code: status.INVALID_ARGUMENT, details: error });
});

test('the upload still stands for its model', async () => {
  const { last } = await planner.solve({ modelID: UPLOAD, solveType: 'Evaluate' }).ended;
  expect(last.progress.unservedJobs).toBe(60);
});

test('the unfinished run goes on from its plan, for the iterations that it had left', async () => {
  const { last } = await planner.watch(UNFINISHED).ended;
  expect(last.progress).toMatchObject({ isFinal: true, stopReason: 'ITERATION_LIMIT', iterations: 200_000 });
  expect(last.progress.sequence).toBeGreaterThan(155);

  const { run, logs, costs } = await show(UNFINISHED);
  expect(run).toMatchObject({ status: 'RUN_STATUS_SUCCEEDED', attempts: 2 });
  expect(messagesOf(logs).at(-1)).toBe('Started attempt 2');
  const curve = costs.map(({ objective }: any) => Number(objective.toFixed(2)));
  // The second attempt's first plan is the stored one.
  expect(curve.slice(0, 6)).toEqual([...STORED_COSTS, STORED_COSTS.at(-1)]);
  expect(curve).toEqual(curve.toSorted((a: number, b: number) => b - a));
});

test('the dashboard lists its runs, which have no titles, and shows their plans', async () => {
  const get = (path: string) => fetch(`http://${service.httpAddress}/api/${path}`, { headers: { Apitoken: SECRET } });
  const { runs } = (await (await get('runs')).json()) as any;
  expect(runs.find(({ id }: any) => id === ENDED)).toMatchObject({ title: '', model: 'cvrp' });
  expect(await (await get(`runs/${ENDED}/events`)).text()).toContain('{"name":"Travel","value":54}');
});
