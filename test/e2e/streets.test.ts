import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { StreetsClient } from '../../src/rpc/client.js';
import { ONE_STREET, oneStreet, sequencesOf } from '../streets/support.js';
import { throughIcepack } from './support/icepack.js';
import { dray, scratchFolder } from './support/process.js';
import { definition, serve, type Service } from './support/service.js';

const TYPE = 'isr-z4foi53qznrv';
const { model: bins } = JSON.parse(readFileSync('examples/bins.json', 'utf8'));
const units = { timeUnit: 'MINUTES', distanceUnit: 'KILOMETRES', timeCoef: 1, timeCostCoef: 1, distanceCostCoef: 1 };
const model = { ...oneStreet(units), streets: ONE_STREET };

let service: Service;
beforeAll(async () => void (service = await serve(['--map=examples/suburb.osm'])));

test("over gRPC plans stream on the server's map until stopped, and the last evaluates to its cost", async () => {
  const client = new StreetsClient(service.address);
  onTestFinished(() => client.close());
  const modelID = await client.uploadModel(bins);
  const stop = new AbortController();
  const messages: any[] = [];
  await client
    .solve({ modelID, options: { timeLimitSeconds: 600 } }, { stopSignal: stop.signal })
    .forEach((message) => {
      if (messages.push(message) === 2) stop.abort();
    });
  const final = messages.at(-1);
  expect([final.objective < messages[0].objective, final.infeasibilities, final.segments[0].name]).toEqual([
    true,
    [],
    'Shore Road',
  ]);
  const evaluation = await lastValueFrom(client.solve({ modelID, routes: sequencesOf(final), solveType: 1 }));
  expect(evaluation.objective).toBe(final.objective);
});

test("Icepack's JSON gets just the fields that its clients know", async () => {
  const { solution } = (await (await throughIcepack(service, TYPE, JSON.stringify({ model }))).json()) as any;
  expect([solution.objective, Object.keys(solution)]).toEqual([
    18,
    ['objective', 'routes', 'infeasibilities', 'matchings', 'segments'],
  ]);
});

test("Icepack's envelope carries it", async () => {
  const content = definition['dray.streets.v1.SolveRequest'].serialize({ model });
  const envelope = definition['dray.icepack.v1.ProblemEnvelope'];
  const reply = await throughIcepack(service, '', envelope.serialize({ type: TYPE, subType: 'INPUT', content }));
  const outer = definition['dray.icepack.v1.SolverResponse'].deserialize(
    envelope.deserialize(Buffer.from(await reply.arrayBuffer())).content,
  );
  expect(definition['dray.streets.v1.SolutionResponse'].deserialize(outer.solution).objective).toBe(18);
});

test('dray solve plans the examples, here and on a server, and asks for a map where it needs one', async () => {
  const run = (...args: string[]) => dray(['solve', '--iterations=500', ...args]).done;
  for (const args of [
    ['examples/bin-day.json'],
    ['examples/bins.json', '--map=examples/suburb.osm'],
    ['examples/bins.json', `--server=${service.address}`],
  ]) {
    const { code, stdout } = await run(...args);
    expect([code, JSON.parse(stdout).progress.unservedJobs]).toEqual([0, 0]);
  }
  expect(await run('examples/bins.json')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/no road map is loaded: give --map/),
  });
});

test('dray solve writes the stops with their trips and streets', async () => {
  const out = join(scratchFolder(), 'plan.csv');
  const input = JSON.stringify({ model: { ...model, vehicles: [{ ...model.vehicles[0], capacity: 4 }] } });
  expect((await dray(['solve', '-', `--out=${out}`], { input }).done).code).toBe(0);
  const rows = readFileSync(out, 'utf8').trim().split('\r\n');
  expect(
    rows.map((row) =>
      row
        .split(',')
        .filter((_, i) => [2, 3, 5, 12, 13].includes(i))
        .join(),
    ),
  ).toEqual([
    'Type,Order,Arrival,Trip,Street',
    'start,,00:00:00,,',
    'pickup,c1,00:00:12,1,Löng Lane',
    'pickup,c2,00:01:48,1,Löng Lane',
    'offload,,00:03:00,1,',
    'pickup,c3,00:10:30,2,Löng Lane',
    'offload,,00:13:30,2,',
    'end,,00:19:30,,',
  ]);
});

test('matchings alone are only for JSON', async () => {
  const input = JSON.stringify({ model, solveType: 'NetworkMatchings' });
  const { code, stderr } = await dray(['solve', '-', `--out=${join(scratchFolder(), 'plan.csv')}`], { input }).done;
  expect([code, stderr]).toEqual([2, expect.stringMatching(/cannot be CSV or GeoJSON for matchings alone/)]);
});
