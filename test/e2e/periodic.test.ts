import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { summariseFrontier } from '../../src/cli/frontier-summary.js';
import { PeriodicClient, TerritoryClient } from '../../src/rpc/client.js';
import { line, solve, twoHomes } from '../periodic/support.js';
import { throughIcepack } from './support/icepack.js';
import { dray, scratchFolder } from './support/process.js';
import { definition, serve, type Service } from './support/service.js';

const model = line({ A: [10], B: [12] });
const options = { maxIterations: 3000 };
const POINTS = [{ objectives: [29, 22] }, { objectives: [54, 2] }];

let service: Service;
beforeAll(async () => void (service = await serve(['--map=examples/town.osm'])));

test('over gRPC a frontier streams, and a point of an uploaded model evaluates to its cost', async () => {
  const client = new PeriodicClient(service.address);
  onTestFinished(() => client.close());
  const modelID = await client.uploadModel(model);
  const { frontier } = await lastValueFrom(client.solve({ modelID, options }));
  expect(frontier).toMatchObject(POINTS);
  const evaluation = await lastValueFrom(client.solve({ modelID, routes: frontier[1].taskSequence, solveType: 1 }));
  expect(evaluation.objectives).toEqual([54, 2]);
});

test('a frontier improves until it is stopped', async () => {
  const client = new TerritoryClient(service.address);
  onTestFinished(() => client.close());
  const request = {
    ...JSON.parse(readFileSync('examples/territories.json', 'utf8')),
    options: { timeLimitSeconds: 600 },
  };
  const stop = new AbortController();
  const sizes: number[] = [];
  await client.solve(request, { stopSignal: stop.signal }).forEach(({ frontier: { length } }) => {
    if (sizes.push(length) && length >= 3) stop.abort();
  });
  expect([sizes[0], sizes.at(-1)! >= 2]).toEqual([1, true]);
});

test("an evaluation of territories follows the server's roads", async () => {
  const town = twoHomes({ X: 0 }, { weekLength: 1, periodLength: 1 });
  town.territories = [{ ...town.territories[0], location: { longitude: -20, latitude: 45 } }];
  town.visits[0].location = { longitude: -19.988, latitude: 45.009 };
  const client = new TerritoryClient(service.address);
  onTestFinished(() => client.close());
  const routes = [{ territoryId: 'T1', dayIndex: 0, visitId: ['X'] }];
  const { instance, warnings } = await lastValueFrom(client.solve({ model: town, routes, solveType: 1 }));
  expect([instance!.routes[0].interStops[0].routeSegments.length > 2, warnings]).toEqual([true, []]);
});

test("Icepack's JSON gets just the fields that its clients know", async () => {
  const { solution } = (await (
    await throughIcepack(service, 'ndd-cmibu6krtqja', JSON.stringify({ model, options }))
  ).json()) as any;
  expect(solution).toEqual({ frontier: POINTS.map((point) => expect.objectContaining(point)) });
});

test("Icepack's envelope carries territories", async () => {
  const homes = twoHomes(
    { X: 5, Y: 10 },
    {
      timeUnit: 'MINUTES',
      distanceUnit: 'KILOMETRES',
      distanceCostCoef: 1,
      intraTerritoryBalance: 0,
      interTerritoryBalance: 0,
    },
  );
  const content = definition['dray.territory.v1.SolveRequest'].serialize({ model: homes });
  const envelope = definition['dray.icepack.v1.ProblemEnvelope'];
  const reply = await throughIcepack(
    service,
    '',
    envelope.serialize({ type: 'nvd-hap0j2y4zlm1', subType: 'INPUT', content }),
  );
  const outer = definition['dray.icepack.v1.SolverResponse'].deserialize(
    envelope.deserialize(Buffer.from(await reply.arrayBuffer())).content,
  );
  const { frontier } = definition['dray.territory.v1.SolutionResponse'].deserialize(outer.solution);
  expect(frontier).toMatchObject([{ objectives: [expect.closeTo(20, 3), 0], visitSequence: [{ territoryId: 'T1' }] }]);
});

test.each(['delivery-days', 'territories'])(
  'dray solve tells that examples/%s.json is of many days, here and on a server',
  async (name) => {
    for (const where of [[], [`--server=${service.address}`]]) {
      const { code, stdout } = await dray(['solve', `examples/${name}.json`, '--iterations=2000', ...where]).done;
      expect([code, JSON.parse(stdout).progress.unservedJobs, JSON.parse(stdout).frontier.length > 1]).toEqual([
        0,
        0,
        true,
      ]);
    }
  },
);

test("dray solve writes the cheapest point's stops, with their days", async () => {
  const out = join(scratchFolder(), 'plan.csv');
  const request = JSON.stringify({ model: line({ A: [10, { frequencyType: 'TWICE_A_WEEK' }], far: [900] }), options });
  expect((await dray(['solve', '-', `--out=${out}`], { input: request }).done).code).toBe(0);
  const rows = readFileSync(out, 'utf8')
    .trim()
    .split('\r\n')
    .map((row) => row.split(',').slice(0, 6).join());
  expect(rows.filter((row) => row.includes('delivery'))).toEqual([
    '1,van,1,delivery,A,planned',
    '2,van,1,delivery,A,planned',
    ',,,delivery,far,left out',
  ]);
});

test('a terminal gets a table of the points', async () => {
  expect(summariseFrontier(await solve({ model }))).toMatch(
    /Plan +Cost +Balance +Routes\n +1 +29.00 +22.00 +1\n +2 +54.00 +2.00 +2\n\nCost 29.00 with a balance of 22.00/,
  );
});
