// The output's fields, on plans whose figures are worked out by hand.

import { describe, expect, test } from 'vitest';
import { evaluate, stream } from '../support/stops/solve.js';
import { between, road, scaled, time } from './road.js';

test('a route has its legs, times and totals, cut to whole numbers, in the zone of its start', async () => {
  const local = (clock: string) => `2030-05-06T14:${clock}+02:00`;
  const input = road({
    stops: {
      a: [
        10,
        { duration: 5, start_time_window: between(30, 90), mixing_items: { tank: { name: 'oil', quantity: 2 } } },
      ],
      b: [
        20,
        {
          succeeds: 'a',
          mixing_items: { tank: { name: 'oil', quantity: -2 } },
          target_arrival_time: time(40),
          late_arrival_time_penalty: 2,
          custom_data: { gate: 3 },
        },
      ],
    },
    vehicles: { v: { to: 0, start_time: local('00:00'), custom_data: ['blue'] } },
    durations: (matrix) => scaled(matrix, 1.07),
  });
  const { vehicles, objective } = (await evaluate(input, [['a', 'b']])).solution;
  const [{ route, ...totals }] = vehicles;
  // The legs take 10.7, 10.7 and 21.4 s. So it waits from 10.7 to 30, is at b by 45.7, and home by 67.1.
  expect(totals).toEqual({
    id: 'v',
    custom_data: ['blue'],
    route_duration: 67,
    route_travel_duration: 42,
    route_travel_distance: 400,
    route_stops_duration: 5,
    route_waiting_duration: 20,
  });
  expect(route).toMatchObject([
    { stop: { id: 'v-start' }, travel_duration: 0, end_time: local('00:00') },
    {
      stop: { id: 'a', location: input.stops[0].location },
      travel_duration: 10,
      travel_distance: 100,
      arrival_time: local('00:10'),
      waiting_duration: 20,
      start_time: local('00:30'),
      duration: 5,
      end_time: local('00:35'),
      mix_items: { tank: { name: 'oil', quantity: 2 } },
    },
    {
      stop: { id: 'b', custom_data: { gate: 3 } },
      travel_duration: 10,
      cumulative_travel_duration: 21,
      cumulative_travel_distance: 200,
      arrival_time: local('00:45'),
      late_arrival_duration: 5,
    },
    { stop: { id: 'v-end' }, travel_duration: 21, cumulative_travel_duration: 42, arrival_time: local('01:07') },
  ]);
  expect(objective.name).toBe('1 * vehicles_duration + 1 * unplanned_penalty + 1 * late_arrival_penalty');
  expect(objective.value).toBeCloseTo(67.1 + 2 * 5.7, 6);
});

describe('a plan that leaves out three stops', () => {
  const input = road({
    stops: {
      a: [10, { duration: 7 }],
      b: 20,
      c: 95,
      cheap: [40, { unplanned_penalty: 3 }],
      heavy: [15, { quantity: -9 }],
      worthy: [30, { unplanned_penalty: 50, compatibility_attributes: ['key'] }],
    },
    vehicles: {
      v: { capacity: 5, compatibility_attributes: ['key'] },
      w: { from: 100, capacity: 5 },
      idle: { from: 500, max_stops: 0 },
    },
  });
  const routes = [['a', 'b'], ['c'], []];
  const checked = async (verbosity: string, settings = {}) =>
    (await evaluate(input, routes, { 'check.verbosity': verbosity, ...settings })).solution.check;

  test('has statistics over the vehicles that are used', async () => {
    const { statistics } = (await evaluate(input, routes)).output;
    expect(statistics.schema).toBe('v1');
    expect(statistics.result.value).toBe(27 + 5 + 3 + 1_000_000 + 50);
    expect(statistics.result.custom).toEqual({
      activated_vehicles: 2,
      unplanned_stops: 3,
      max_travel_duration: 20,
      min_travel_duration: 5,
      max_duration: 27,
      min_duration: 5,
      max_stops_in_vehicle: 2,
      min_stops_in_vehicle: 1,
    });
  });

  test('has a check that says which could be added, at what price, and what stands in the way', async () => {
    const check = await checked('high');
    expect(check).toMatchObject({
      remark: 'completed',
      solution: { stops_planned: 3, plan_units_planned: 3, plan_units_unplanned: 3, vehicles_not_used: 1 },
      summary: {
        plan_units_checked: 3,
        plan_units_best_move_found: 2,
        plan_units_have_no_move: 1,
        number_of_plan_units_making_objective_worse: 1,
      },
    });
    expect(check.vehicles.map((it: any) => it.plan_units_have_moves)).toEqual([2, 1, 0]);
    expect(check.plan_units).toMatchObject([
      {
        stops: ['cheap'],
        planning_makes_objective_worse: true,
        best_move_objective: { vehicle: 'v', value: 20 - 3 },
        vehicles_with_moves: [
          { vehicle_id: 'v', positions: [{ previous: 'b', stop: 'cheap', next: 'v-end' }] },
          { vehicle_id: 'w', delta_objective: 55 - 3 },
        ],
      },
      { stops: ['heavy'], has_plannable_best_move: false, constraints: { capacity_default: 3 } },
      {
        stops: ['worthy'],
        planning_makes_objective_worse: false,
        best_move_objective: { vehicle: 'v', value: 10 - 50 },
        constraints: { attributes: 2 },
      },
    ]);
  });

  test('says more at each verbosity, and owns up when its time runs out', async () => {
    expect(await checked('off')).toBeUndefined();
    const [low, medium] = [(await checked('low')).plan_units[0], (await checked('medium')).plan_units[0]];
    expect(low).not.toHaveProperty('vehicles_have_moves');
    expect(medium).toEqual({ ...low, vehicles_have_moves: 2 });
    expect(await checked('low', { 'check.duration': '0s' })).toMatchObject({ remark: 'timeout', plan_units: [] });
  });
});

test('the series has each value that was streamed, unless it is turned off', async () => {
  const stops = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`s${n}`, ((n * 37) % 101) - 40]));
  const input = road({ stops, vehicles: { v: { max_stops: 15 }, w: { max_stops: 15 }, x: { max_stops: 15 } } });
  const extras = { options: { maxIterations: 500, minIntervalSeconds: 0 } };
  const plans = await stream(input, {}, extras);
  const { series_data: series, run } = plans.at(-1)!.output.statistics;
  expect(series.value.data_points.map(({ y }: any) => y)).toEqual([...new Set(plans.map((it) => it.objective))]);
  expect(run.iterations).toBe(500);
  const [quiet] = await stream(input, { 'format.disable.progression': true }, extras);
  expect(quiet.output.statistics).not.toHaveProperty('series_data');
});
