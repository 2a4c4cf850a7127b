import { readFileSync } from 'node:fs';
import { createParser } from 'eventsource-parser';
import { beforeAll, expect, test } from 'vitest';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { serve } from '../e2e/support/service.js';
import { corner } from './requests.js';

let root: string;
const keys: Record<string, string> = {};
let run: string;
beforeAll(async () => {
  const dataDir = `--data-dir=${scratchFolder()}`;
  for (const name of ['ann', 'bob']) keys[name] = (await dray(['keys', 'create', name, dataDir]).done).stdout.trim();
  root = `http://${(await serve([dataDir])).httpAddress}`;
  run = await start({ 'corner.json': JSON.stringify(corner()) });
});

function call(route: string, body?: FormData | string, user = 'ann') {
  const [method, path] = route.split(' ');
  return fetch(`${root}/api/${path}`, {
    method,
    body,
    headers: keys[user] ? { Authorization: `Bearer ${keys[user]}` } : {},
  });
}

function formOf(files: Record<string, string>) {
  const form = new FormData();
  for (const [name, text] of Object.entries(files)) form.append('file', new File([text], name));
  return form;
}

async function start(files: Record<string, string>) {
  const { id } = (await (await call('POST runs?seconds=0.5', formOf(files))).json()) as any;
  await eventsOf(id);
  return id as string;
}

/** The last of each kind. */
async function eventsOf(id: string) {
  const events: Record<string, any> = {};
  const parser = createParser({ onEvent: ({ event, data }) => (events[event!] = JSON.parse(data)) });
  parser.feed(await (await call(`GET runs/${id}/events`)).text());
  return events;
}

test('a run that has ended is told whole', async () => {
  const { run: summary, scene, plan, curve, end } = await eventsOf(run);
  expect(summary).toMatchObject({ title: 'corner.json', status: 'succeeded', cost: 122, timeLimitSeconds: 0.5 });
  expect([scene.ground, plan.cost, curve.at(-1)[1], end]).toEqual(['plane', 122, 122, null]);
});

test.each(['GET /events', 'GET /plan/html', 'POST /stop', 'POST /evaluate', 'POST /revisions', 'DELETE '])(
  "%s of a run needs its owner's key",
  async (route) => {
    const statusFor = async (user: string) => (await call(route.replace(' ', ` runs/${run}`), undefined, user)).status;
    expect([await statusFor('bob'), await statusFor('nobody')]).toEqual([404, 401]);
  },
);

test("the list has only the caller's runs", async () => {
  expect(await (await call('GET runs', undefined, 'bob')).json()).toEqual({ runs: [], nextPage: '' });
});

test.each([
  ['[', ['body']],
  [
    '{"routes": [{"vehicle": 2, "tasks": [0, 1.5]}], "pins": "all"}',
    ['routes[0].vehicle', 'routes[0].tasks[1]', 'pins'],
  ],
  ['{"routes": [{"vehicle": 0, "tasks": [0]}, {"vehicle": 0, "tasks": [1]}]}', ['routes[1].vehicle']],
  ['{"routes": [{"vehicle": 0, "tasks": [0, 0]}]}', ['routes[0].taskId[1]']],
])('the revision %s is refused', async (body, paths) => {
  const response = await call(`POST runs/${run}/evaluate`, body);
  expect([response.status, await response.json()]).toMatchObject([400, { faults: paths.map((path) => ({ path })) }]);
});

test.each([
  ['runs', 'text', 'must be multipart/form-data'],
  ['runs', formOf({}), 'rather than 0 files'],
  ['runs', formOf({ 'a.json': '{}', 'b.json': '{}' }), 'rather than 2 files'],
  ['runs', formOf({ 'a.json': '{"model":\n{,' }), 'a.json:2:2'],
  ['runs?seconds=soon', formOf({}), 'must be a number above 0'],
])('a bad form is refused (%#)', async (path, body, words) => {
  const response = await call(`POST ${path}`, body);
  expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(words)]);
});

test("a change to a spreadsheet's plan is judged, and written, in the sheet's own words", async () => {
  const files = Object.fromEntries(
    ['fleet.csv', 'orders.csv'].map((name) => [name, readFileSync(`examples/${name}`, 'utf8')]),
  );
  const id = await start(files);
  const { scene } = await eventsOf(id);
  const tasks = scene.tasks.flatMap(({ name }: any, task: number) => (name.includes('A-104') ? task : []));
  const revision = JSON.stringify({ routes: [{ vehicle: 0, tasks }] });
  const { routes } = (await (await call(`POST runs/${id}/evaluate`, revision)).json()) as any;
  expect(routes[0].visits.flatMap(({ faults = [] }) => faults).join()).toContain('tail lift');

  const { id: saved } = (await (await call(`POST runs/${id}/revisions`, revision)).json()) as any;
  expect((await eventsOf(saved)).run.title).toBe('orders.csv + fleet.csv');
  expect(await (await call(`GET runs/${saved}/plan/csv`)).text()).toContain('Mill Street Garage');
});
