import { describe, expect, test } from 'vitest';
import { evaluatePlan } from '../../../src/engine/index.js';
import { clock } from '../../../src/engine/options.js';
import { NONE } from '../../../src/engine/problem.js';
import { SolveOptions_Geometry as Geometry } from '../../../src/gen/dray/routing/v1/options.js';
import { Reporter } from '../../../src/models/reporter.js';
import { compile } from '../../../src/models/routing/compile/index.js';
import { routingScribe } from '../../../src/models/routing/report/index.js';
import * as b from '../../support/builders.js';
import { stream } from '../../support/solve.js';
import { StopReason } from '../../support/wire-values.js';

const geocode = (longitude: number) => ({ longitude, latitude: 50 });
const model = b.model({
  locations: [b.location('D', { geocode: geocode(1) }), b.location('A', { geocode: geocode(2) }), b.location('B')],
  jobs: [b.single('a', 'A', { time: 2 }), b.single('b', 'B'), b.pair('1', 'D', 'B', { load: 11 })],
  vehicles: [b.vehicle('idle', { transitRuleIds: ['nap'] }), b.vehicle('v', { transitRuleIds: ['rest'] })],
  transitRules: [b.transitRule('nap', [[15, 30]]), b.transitRule('rest', [[15, 30]])],
});

describe('an evaluation', () => {
  test('is one final message, with every vehicle and stop ids that run on', async () => {
    const [{ kind, response }, ...others] = await stream(b.evaluate(model, 'a b'));
    expect([kind, others]).toEqual(['final', []]);
    expect(response.progress).toMatchObject({
      runId: 'run',
      sequence: 1,
      objective: 1160,
      isFinal: true,
      stopReason: StopReason.evaluated,
      unservedJobs: 1,
      usedVehicles: 1,
    });
    expect(response.infeasibilities).toEqual([]);

    const [idle, used] = response.routes;
    expect(idle).toMatchObject({ vehicleId: 'idle', fixedCost: [0], interStops: [{ fromStopId: 0, toStopId: 1 }] });
    expect(used.fixedCost).toEqual([100]);
    expect(used.stops.map((stop) => [stop.id, stop.sequence, stop.locationId, stop.taskId, stop.jobId])).toEqual([
      [2, 0, 'D', 'Shift-start:v', 'Shift:v'],
      [3, 1, 'A', 'a', 'a'],
      [4, 2, 'B', 'b', 'b'],
      [5, 3, 'D', 'Shift-end:v', 'Shift:v'],
    ]);
    expect(used.interStops[1]).toMatchObject({
      fromStopId: 3,
      toStopId: 4,
      attributes: [
        { dimId: 'time', startValue: 12, endValue: 32, cost: 0 },
        { dimId: 'distance', startValue: 10, endValue: 30, cost: 20 },
        { dimId: 'load', startValue: 0, endValue: 0, cost: 0 },
      ],
    });
  });

  test("names a break after the vehicle's own rule, though it shares a type with another", async () => {
    const [{ response }] = await stream(b.evaluate(model, 'a b'));
    expect(response.routes[1].transitRuleAttributes).toEqual([
      { ruleId: 'rest_0', dimId: 'time', fromStopId: 4, toStopId: 4, startValue: 32, endValue: 62, cost: 0 },
    ]);
  });

  test('gathers all that a task breaks into one entry', async () => {
    const [{ response }] = await stream(b.evaluate(model, 'p1'));
    expect(response.infeasibilities.filter(({ taskId }) => taskId === 'p1')).toHaveLength(1);
    const infos = response.infeasibilities[0].infeasibilityInfo.toSorted((x, y) => x.message.localeCompare(y.message));
    expect(infos).toEqual([
      {
        message: 'capacity: "load" reaches 11, where 10 is allowed',
        dimId: 'load',
        limit: 10,
        value: 11,
        count: 1,
        constrainingTaskIds: [],
      },
      {
        message: 'pairing: the job\'s other task, "d1", is not on the same vehicle',
        limit: -1,
        value: -1,
        count: 1,
        constrainingTaskIds: ['d1'],
      },
    ]);
  });
});

describe('a search', () => {
  const compiled = compile(b.evaluate(model, 'a'));
  const schedule = evaluatePlan(compiled.problem, compiled.plan);
  const reason = { dimension: NONE, limit: NONE, value: NONE, otherTask: NONE, count: 2 };
  const explanations = [
    { job: 1, impossible: false, reasons: [{ ...reason, kind: 'tardy', dimension: 0, limit: 0, value: 0.1 }] },
    { job: 2, impossible: true, reasons: [{ ...reason, kind: 'capacity', dimension: 2, limit: 10, value: 11 }] },
  ];

  function messages(geometry: Geometry, final: any = { stopReason: 'stalled', explanations }) {
    const context = { runId: 'r', startedAt: clock() - 2000, deadline: Infinity, shouldStop: () => false } as any;
    const reporter = new Reporter(routingScribe(compiled), ['doubt'], geometry, context, Infinity);
    const updates: any[] = [];
    [{ isNew: true }, { isNew: false }, { isNew: false, final }].forEach((state, i) =>
      reporter.incumbent({ schedule, iterations: 10 * i, ...state }).subscribe((update) => updates.push(update)),
    );
    return updates;
  }

  test('lists unused vehicles and reasons only at the end, and no routes in a heartbeat', () => {
    const summary = messages(Geometry.FINAL).map(({ kind, response }) => {
      const { sequence, isFinal, stopReason, iterations, elapsedSeconds } = response.progress!;
      expect(elapsedSeconds).toBeGreaterThanOrEqual(2);
      expect(response.objective).toBe(2120);
      const routes = response.routes.map(({ vehicleId, stops }) => `${vehicleId}@${stops[0].id}`);
      const tasks = response.infeasibilities.map(({ taskId }) => taskId);
      return [kind, sequence, iterations, isFinal, stopReason, routes, tasks, response.warnings];
    });
    expect(summary).toEqual([
      ['plan', 1, 0, false, StopReason.running, ['v@0'], [], ['doubt']],
      ['heartbeat', 2, 10, false, StopReason.running, [], [], []],
      ['final', 3, 20, true, StopReason.stalled, ['idle@0', 'v@2'], ['b', 'p1', 'd1'], ['doubt']],
    ]);
  });

  test('tells a job that did not fit from one that never could', () => {
    const infos = messages(Geometry.FINAL)[2].response.infeasibilities.flatMap((entry) => entry.infeasibilityInfo);
    expect(infos.map(({ count }) => count)).toEqual([2, 2, 2]);
    expect(infos.slice(0, 2).map(({ message }) => message)).toEqual([
      'tardy: the job did not fit this plan; at best, a window on "time" is missed by 0.1, where 0 is allowed',
      'capacity: no vehicle could ever do this job, even alone; at best, "load" reaches 11, where 10 is allowed',
    ]);
  });

  test.each([
    [1040, /^penalty: .*would cost 1040 and its penalty is only 1000$/],
    [40, /^penalty: .*the search ended before placing it$/],
  ])('is frank about a job that fits at a cost of %d', (value, words) => {
    const reasons = [{ ...reason, kind: 'penalty', limit: 1000, value }];
    const final = { stopReason: 'stopped', explanations: [{ job: 1, impossible: false, reasons }] };
    expect(messages(Geometry.FINAL, final)[2].response.infeasibilities[0].infeasibilityInfo[0].message).toMatch(words);
  });

  test.each([
    ['FINAL', false, true],
    ['ALL', true, true],
    ['NONE', false, false],
  ] as const)('geometry %s', (name, early, late) => {
    const [plan, , final] = messages(Geometry[name]);
    const shapes = [plan, final].map(({ response }) => response.routes.at(-1)!.interStops[0].routeSegments);
    expect(shapes).toEqual([early, late].map((drawn) => (drawn ? [geocode(1), geocode(2)] : [])));
  });
});

test('a leg with an end that has no geocode has no shape', async () => {
  const [{ response }] = await stream(b.evaluate(model, 'a b'));
  expect(response.routes[1].interStops.map(({ routeSegments }) => routeSegments.length)).toEqual([2, 0, 0]);
});
