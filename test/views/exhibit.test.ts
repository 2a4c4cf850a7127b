import { readFileSync } from 'node:fs';
import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { moveTask, routesOf } from '../../clients/dashboard/edit/move.js';
import { ModelBuilder } from '../../clients/typescript/src/builder.js';
import type { ModelKind } from '../../src/models/model.js';
import { findModel } from '../../src/models/registry.js';
import { Exhibit } from '../../src/views/exhibit.js';
import type { PlanView, Revision } from '../../src/views/types.js';
import { corner } from '../dashboard/requests.js';
import { randomDeliveries } from '../periodic/random-models.js';
import { road } from '../stops/road.js';
import { randomRequest } from '../support/random-model.js';
import { Random } from '../support/random.js';
import { seeds } from '../support/seeds.js';
import { point, tour, within } from '../support/small.js';
import { contextWith, overTheWire } from '../support/solve.js';
import { randomInput } from '../support/stops/random-input.js';
import { requestOf } from '../support/stops/solve.js';

const SHORT = { maxIterations: 100 };
const [routing, stops] = ['routing', 'stops'].map(findModel);
const json = (value: unknown) => Buffer.from(JSON.stringify(value));
const near = (value: number) => expect.closeTo(value, -Math.log10(0.01 + 1e-5 * Math.abs(value)));

async function show(model: ModelKind, request: any) {
  const exhibit = await Exhibit.of({ model, request }, contextWith({}), []);
  const { response } = await lastValueFrom(model.solve(request, contextWith({})));
  const evaluate = (revision: Revision) => exhibit.evaluate(json(revision));
  const reoptimise = async (revision: Revision) => {
    const revised = model.request.decode((await exhibit.revise(json(revision), 60)).bytes);
    return show(model, { ...revised, options: SHORT });
  };
  return { scene: exhibit.scene, plan: await exhibit.plan(response), evaluate, reoptimise };
}

const showJson = (name: string, request: object) => show(findModel(name), findModel(name).request.fromJson(request));
const faultsOf = ({ routes }: PlanView) =>
  routes.flatMap((it) => [...it.faults, ...it.visits.flatMap(({ faults }) => faults ?? [])]);

describe.each([
  ['routing', (seed: number) => show(routing, overTheWire({ ...randomRequest(seed), options: SHORT }))],
  [
    'stops',
    (seed: number) => {
      const { input, settings } = randomInput(seed, 8);
      return show(stops, requestOf(input, settings, { options: SHORT }));
    },
  ],
])('the view of a random %s model', (name, showRandom) => {
  test.each(seeds(40))(
    'adds up, runs forward in time, and is priced the same when sent back (seed %i)',
    async (seed) => {
      const { scene, plan, evaluate } = await showRandom(seed);
      expect(plan.costs.reduce((sum, { value }) => sum + value, plan.penalties)).toEqual(near(plan.cost));
      const shown = [...routesOf(plan).flatMap(({ tasks }) => tasks), ...plan.leftOut.map(({ task }) => task)];
      const needed = [...scene.tasks.keys()].filter((task) => scene.tasks[task].hold !== 'alternate');
      expect(shown.filter((task) => needed.includes(task)).sort((a, b) => a - b)).toEqual(needed);
      for (const { visits } of plan.routes) {
        const times = visits.flatMap(({ arrival, start, departure }) =>
          start === undefined ? [] : [arrival!, start, departure!],
        );
        expect(times).toEqual(times.toSorted((a, b) => a - b).map((time) => expect.closeTo(time, -0.5)));
      }
      const again = await evaluate({ routes: routesOf(plan), pins: [] });
      expect([again.cost, faultsOf(again)]).toEqual([near(plan.cost), []]);
    },
  );

  test.each(seeds(40))('prices any move, and keeps the stop there once it is pinned (seed %i)', async (seed) => {
    const { scene, plan, evaluate, reoptimise } = await showRandom(seed);
    const random = new Random(seed);
    const isFree = (task: number) => scene.tasks.every(({ unit, hold }) => unit !== scene.tasks[task].unit || !hold);
    const task = random.pick([...scene.tasks.keys()].filter(isFree));
    const vehicle = random.integer(0, scene.vehicles.length - 1);
    const others =
      routesOf(plan)
        .find((it) => it.vehicle === vehicle)
        ?.tasks.filter((it) => it !== task) ?? [];
    const routes = moveTask(scene, routesOf(plan), task, { vehicle, after: random.pick([undefined, ...others]) });
    const moved = await evaluate({ routes, pins: [] });
    expect(routesOf(moved)).toEqual(routes);

    // The stops format refuses fixed stops that break a rule.
    if (name === 'stops' && faultsOf(moved).length > 0) return;
    const next = await reoptimise({ routes, pins: [task] });
    expect(next.scene.pins).toEqual([task]);
    expect(routesOf(next.plan).find(({ tasks }) => tasks.includes(task))?.vehicle).toBe(vehicle);
  });
});

test('a route has its distances and its loads', async () => {
  const { plan, evaluate } = await showJson('routing', corner());
  expect(plan.costs.map(({ value }) => value).sort((a, b) => a - b)).toEqual([22, 100]);
  const { routes, leftOut, penalties } = await evaluate({ routes: [{ vehicle: 1, tasks: [0, 1] }], pins: [] });
  expect(routes[0].visits.map(({ distance, loads }) => [distance, ...loads])).toEqual([
    [0, 9],
    [3, 5],
    [7, 0],
    [12, 0],
  ]);
  expect([leftOut, penalties]).toMatchObject([[{ task: 2 }], 1000]);
});

test('what is done stays done through a revision', async () => {
  const routes = [{ vehicleId: 'red', taskId: ['cafe', 'mill'], lockedCount: 2 }];
  const { scene, plan, reoptimise } = await showJson('routing', { ...corner(), solveType: 'ReOptimise', routes });
  expect(scene.tasks.map(({ hold }) => hold)).toEqual(['done', undefined, 'done']);
  expect((await reoptimise({ routes: routesOf(plan), pins: [] })).plan.cost).toBe(126);
});

test('a pin in the stops format holds a stop on the dearer vehicle', async () => {
  const input = road({ stops: { a: 10, b: 20 }, vehicles: { near: {}, far: { from: 100 } } });
  const { plan, reoptimise } = await show(stops, requestOf(input, {}, { options: SHORT }));
  const routes = [{ vehicle: 1, tasks: [0, 1] }];
  const costs = await Promise.all(
    [[], [1], [0, 1]].map(async (pins) => (await reoptimise({ routes, pins })).plan.cost),
  );
  expect([plan.cost, ...costs]).toEqual([20, 20, 80 + 10, 90 + 10]);
});

test('a small model shows its loads, and the route that is too full', async () => {
  const { plan, evaluate } = await showJson('cvrp', JSON.parse(readFileSync('examples/cvrp.json', 'utf8')));
  expect(plan.cost - plan.penalties).toBe(13 + 5 + 12 + (10 + 8 + 6));
  const { routes } = await evaluate({
    routes: [
      { vehicle: 0, tasks: [0] },
      { vehicle: 1, tasks: [1, 3, 2] },
    ],
    pins: [],
  });
  expect(routes.map(({ visits, faults }) => [visits.map(({ loads }) => loads[0]), faults.length])).toEqual([
    [[7, 0, 0], 0],
    [[22, 14, 9, 0, 0], 1],
  ]);
});

test('a tour with windows shows its waiting and its lateness', async () => {
  const points = [point('home', 0, 0), point('a', 0, 3, within(10, 20)), point('b', 4, 3, within(0, 12))];
  const { evaluate } = await showJson('tsptw', { model: tour(points) });
  const { routes } = await evaluate({ routes: [{ vehicle: 0, tasks: [0, 1] }], pins: [] });
  expect(routes[0].visits.slice(1, 3)).toMatchObject([
    { start: 10, late: undefined },
    { arrival: 14, late: 2 },
  ]);
});

test('a stop is not late by the rounding of 32-bit inputs', async () => {
  const here = { latitude: 50, longitude: 8 };
  const day = new ModelBuilder(here).addVehicles('van', { shift: ['00:00', '01:00'] });
  for (const serviceMinutes of [0.1, 0.6, 0.3]) day.addOrder(`${serviceMinutes}`, { ...here, serviceMinutes });
  const model = day.addOrder('last', { ...here, window: ['00:00', '00:01'] }).build();
  const { evaluate } = await showJson('routing', { model });
  const { routes } = await evaluate({ routes: [{ vehicle: 0, tasks: [0, 1, 2, 3] }], pins: [] });
  expect(routes[0].visits[4]).toMatchObject({ start: 60, late: undefined });
});

test.each(seeds(20))('the workloads that a calendar shows have the balance of its point (seed %i)', async (seed) => {
  const model = randomDeliveries(seed, 8);
  for (const vehicle of model.vehicles) vehicle.shift.length = 1;
  const { scene, plan, evaluate } = await showJson('periodic', { model, options: SHORT });
  const [{ routes, balance, cost }] = plan.frontier!;
  const evaluation = await evaluate({ routes, pins: [] });
  const totals = Array<number>(scene.calendar!.days).fill(0);
  for (const { day, workload } of evaluation.routes) totals[day!] += workload! / (scene.time === 'clock' ? 60 : 1);
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  expect(Math.sqrt(mean(totals.map((total) => (total - mean(totals)) ** 2)))).toEqual(near(balance));
  expect(evaluation.costs.reduce((sum, { value }) => sum + value, evaluation.penalties)).toEqual(near(cost));
});
