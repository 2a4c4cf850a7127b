// Each feature, on an input whose optimum is worked out by hand. Few stops are solved by trying every route, so each
// input is solved again among decoys, which bring in the heuristic search.

import { describe, expect, test } from 'vitest';
import type { Settings } from '../support/stops/oracle-route.js';
import { about, solve, stream } from '../support/stops/solve.js';
import { between, road, scaled, time, type Road } from './road.js';

const LEFT_OUT = 1_000_000;
const ABC = { a: 10, b: 20, c: 30 };
const off = (name: string) => ({ [`model.constraints.disable.${name}`]: true });
const without = (name: string) => ({ [`model.properties.disable.${name}`]: true });
const weigh = (term: string, weight: number | string) => ({ [`model.objectives.${term}`]: weight });

describe.each([0, 16])('among %i decoys', (decoys) => {
  /** The routes, parted by `|`, and the objective. */
  async function best(subject: Road, settings: Settings = {}) {
    const { routes, objective } = await solve(road(subject, decoys), settings, { options: { maxIterations: 1500 } });
    return [routes.map((route) => route.join(' ')).join('|'), objective];
  }
  const cost = async (subject: Road, settings?: Settings) => (await best(subject, settings))[1];

  describe('vehicles', () => {
    test('a leg to an end counts only if the end has a location', async () => {
      const stops = { a: -10, b: 30 };
      expect(await best({ stops })).toEqual(['a b', 10 + 40]);
      expect(await best({ stops, vehicles: { v: { to: -20 } } })).toEqual(['b a', 30 + 40 + 10]);
    });

    test('without a start location, the route begins at its first stop', async () => {
      expect(await best({ stops: ABC, vehicles: { v: { start_location: null, to: 0 } } })).toEqual(['c b a', 30]);
    });

    test('an unused vehicle still drives to its end', async () => {
      const vehicles = { near: {}, far: { from: 100, to: 170 } };
      expect(await best({ stops: { a: 10 }, vehicles })).toEqual(['a|', 10 + 70]);
    });

    test('a second vehicle is used only if it saves more than its activation', async () => {
      // One vehicle takes 10 + 40, and two 10 + 30.
      const fleet = (activation_penalty: number) =>
        ({
          stops: { a: [-10, { compatibility_attributes: ['x'] }], b: 30 },
          vehicles: { v: { compatibility_attributes: ['x'] }, w: { activation_penalty } },
        }) satisfies Road;
      expect(await best(fleet(9))).toEqual(['a|b', 49]);
      expect(await best(fleet(11))).toEqual(['a b|', 50]);
      expect(await best(fleet(11), weigh('vehicle_activation_penalty', 0.5))).toEqual(['a|b', 45.5]);
    });

    test.each([
      [{ end_time: time(29) }, 'vehicle_end_time'],
      [{ max_duration: 29 }, 'maximum_duration'],
      [{ max_distance: 299 }, 'distance_limit'],
      [{ max_stops: 2 }, 'maximum_stops'],
    ])('%j leaves out the last stop, unless %s is disabled', async (limit, name) => {
      const subject = { stops: ABC, vehicles: { v: limit } };
      expect(await best(subject)).toEqual(['a b', 20 + LEFT_OUT]);
      expect(await best(subject, off(name))).toEqual(['a b c', 30]);
    });

    test('a limit may be met exactly', async () => {
      const v = { end_time: time(30), max_duration: 30, max_distance: 300, max_stops: 3 };
      expect(await best({ stops: ABC, vehicles: { v } })).toEqual(['a b c', 30]);
    });

    test('a multiplier scales each duration, which is then truncated', async () => {
      const subject: Road = {
        stops: { a: [10, { duration: 105 }] },
        duration_groups: [{ group: ['a'], duration: 15 }],
        vehicles: { slow: {}, quick: { from: -20, stop_duration_multiplier: 0.5 } },
      };
      expect(await best(subject)).toEqual(['|a', 30 + 52 + 7]);
      expect(await best(subject, without('stop_duration_multipliers'))).toEqual(['a|', 10 + 105 + 15]);
      expect(await best(subject, without('durations'))).toEqual(['a|', 10 + 15]);
    });

    test('a stop needs any one of its attributes', async () => {
      const subject: Road = {
        stops: { a: [10, { compatibility_attributes: ['cold', 'tall'] }] },
        vehicles: {
          plain: {},
          joined: { from: -10, compatibility_attributes: ['cold-tall'] },
          tall: { from: -20, compatibility_attributes: ['tall'] },
        },
      };
      expect(await best(subject)).toEqual(['||a', 30]);
      expect(await best(subject, off('attributes'))).toEqual(['a||', 10]);
    });

    test('defaults fill in what is absent, and an explicit 0 stands', async () => {
      const defaults = { stops: { duration: 100 }, vehicles: { activation_penalty: 7 } };
      const input = road({ stops: { a: 10, b: [20, { duration: 0 }] }, defaults }, decoys);
      const plans = await stream(input, {}, { options: { maxIterations: 100 } });
      expect(plans.at(-1)).toMatchObject({ routes: [['a', 'b']], objective: 20 + 100 + 7 });
    });
  });

  describe('loads', () => {
    test('a full vehicle must unload before it loads', async () => {
      const subject: Road = {
        stops: { load: [10, { quantity: -3 }], unload: [20, { quantity: 4 }] },
        vehicles: { v: { capacity: 5, start_level: 4 } },
      };
      expect(await best(subject)).toEqual(['unload load', 30]);
      expect(await best(subject, off('capacity'))).toEqual(['load unload', 20]);
    });

    test('nothing is unloaded that is not on board', async () => {
      const stops = { unload: [10, { quantity: 3 }], one: [20, { quantity: -1 }], two: [30, { quantity: -2 }] };
      expect(await cost({ stops, vehicles: { v: { capacity: 5 } } } as Road)).toBe(30 + 20);
    });

    test('each resource has its own limit, and an unlisted one has none to spare', async () => {
      const subject: Road = {
        stops: { a: [10, { quantity: { kg: -1, seats: -1 } }] },
        vehicles: { van: { capacity: { kg: 9 } }, bus: { from: -30, capacity: { kg: 1, seats: 1 } } },
      };
      expect(await best(subject)).toEqual(['|a', 40]);
      expect(await best(subject, { 'model.constraints.disable.capacities': 'seats' })).toEqual(['a|', 10]);
    });

    test('an overload of a resource that only loads is priced at the end, with its offset once', async () => {
      const subject: Road = {
        stops: { a: [10, { quantity: -4 }], b: [20, { quantity: -4 }] },
        vehicles: { v: { capacity: 5 }, w: { from: 70, capacity: 4 } },
      };
      const soft = (offset: number) => ({
        ...off('capacity'),
        ...weigh('capacities', `name=default;factor=2;offset=${offset}`),
      });
      expect(await best(subject, soft(16))).toEqual(['a b|', 20 + 2 * (3 + 16)]);
      expect(await best(subject, soft(18))).toEqual(['a|b', 10 + 50]);
    });

    test('an overload of one that also unloads is paid at every stop', async () => {
      // Passing b on the way would pay for the overload of 2 once more.
      const subject: Road = {
        stops: { load: [10, { quantity: -7, precedes: 'unload' }], b: 20, unload: [30, { quantity: 7 }] },
        vehicles: { v: { capacity: 5 } },
      };
      const soft = (factor: number) => ({
        ...off('capacity'),
        ...weigh('capacities', `name=default;factor=${factor};offset=0`),
      });
      expect(await best(subject, soft(4))).toEqual(['load b unload', 30 + 4 * 4]);
      expect(await best(subject, soft(6))).toEqual(['load unload b', 40 + 6 * 2]);
    });

    test('two names of one kind are never on board together', async () => {
      const item = (name: string, quantity: number) => ({ mixing_items: { hold: { name, quantity } } });
      const subject: Road = {
        stops: {
          cats: [10, { ...item('cat', 2), precedes: 'cattery' }],
          dogs: [20, { ...item('dog', 1), precedes: 'kennel' }],
          post: 25,
          cattery: [30, item('cat', -2)],
          kennel: [40, item('dog', -1)],
        },
      };
      expect(await cost(subject)).toBe(30 + 10 + 20);
      expect(await best(subject, off('mixing_items'))).toEqual(['cats dogs post cattery kennel', 40]);
    });
  });

  describe('times', () => {
    test('a window that closes soon comes first', async () => {
      const subject: Road = { stops: { a: [10, { duration: 5 }], b: [20, { start_time_window: between(0, 24) }] } };
      expect(await best(subject)).toEqual(['b a', 35]);
      expect(await best(subject, off('start_time_windows'))).toEqual(['a b', 25]);
    });

    test('a vehicle waits for the next opening, and never leaves later instead', async () => {
      const subject: Road = { stops: { a: [10, { start_time_window: [between(0, 9), between(50, 60)] }] } };
      expect(await best(subject)).toEqual(['a', 50]);
      expect(await best(subject, { ...weigh('vehicles_duration', 0), ...weigh('travel_duration', 3) })).toEqual([
        'a',
        30,
      ]);
    });

    test("a stop's max_wait forces a detour first", async () => {
      const subject: Road = {
        stops: {
          a: [10, { start_time_window: between(40, 99), max_wait: 5 }],
          b: [30, { start_time_window: between(0, 99) }],
        },
      };
      const driving = { ...weigh('vehicles_duration', 0), ...weigh('travel_duration', 1) };
      expect(await best(subject, driving)).toEqual(['b a', 50]);
      expect(await best(subject, { ...driving, ...off('maximum_wait_stop') })).toEqual(['a b', 30]);
    });

    test("a vehicle's max_wait caps the sum of its waits", async () => {
      // It would wait 10 at each, and for b alone 20.
      const fleet = (max_wait: number): Road => ({
        stops: { a: [10, { start_time_window: between(20, 21) }], b: [20, { start_time_window: between(40, 41) }] },
        vehicles: { v: { max_wait } },
      });
      expect(await best(fleet(20))).toEqual(['a b', 40]);
      expect(await best(fleet(19))).toEqual(['a', 20 + LEFT_OUT]);
      expect(await best(fleet(19), off('maximum_wait_vehicle'))).toEqual(['a b', 40]);
    });

    test('lateness is weighed against a detour', async () => {
      // After a, b is reached at 50; first, at 30, for a route that is 20 longer.
      const late = (rate: number): Road => ({
        stops: { a: -10, b: [30, { target_arrival_time: time(25), late_arrival_time_penalty: rate }] },
      });
      expect(await best(late(0.5))).toEqual(['a b', 50 + 0.5 * 25]);
      expect(await best(late(2))).toEqual(['b a', 70 + 2 * 5]);
      expect(await best(late(2), weigh('late_arrival_penalty', 0.25))).toEqual(['a b', 50 + 0.5 * 25]);
    });

    test('earliness is priced on arrival, and a wait does not lessen it', async () => {
      const early = (rate: number): Road => ({
        stops: {
          a: [
            10,
            { target_arrival_time: time(60), early_arrival_time_penalty: rate, start_time_window: between(20, 99) },
          ],
          b: 30,
        },
      });
      expect(await best(early(0.125))).toEqual(['a b', 40 + 0.125 * 50]);
      expect(await best(early(1))).toEqual(['b a', 50 + 10]);
    });

    test('entering a duration group again pays again', async () => {
      const subject = { stops: ABC, duration_groups: [{ group: ['a', 'c'], duration: 15 }] };
      expect(await best(subject)).toEqual(['a c b', 40 + 15]);
      expect(await best({ ...subject, duration_groups: [{ group: ['a', 'c'], duration: 5 }] })).toEqual(['a b c', 40]);
      expect(await best(subject, without('duration_groups'))).toEqual(['a b c', 30]);
    });
  });

  describe('travel', () => {
    const during = (from: number, to: number, change: (matrix: number[][]) => object) => (matrix: number[][]) => ({
      default_matrix: matrix,
      matrix_time_frames: [{ start_time: time(from), end_time: time(to), ...change(matrix) }],
    });

    test('a leg of 600 s that meets a frame of factor 2 after 300 s takes 900 s', async () => {
      const durations = during(300, 9999, () => ({ scaling_factor: 2 }));
      expect(await best({ stops: { a: 600 }, durations })).toEqual(['a', 900]);
    });

    test('a rush hour is best spent at a stop', async () => {
      // Going by a first would take 150, but the rush falls on its long leg and makes that 210.
      const subject: Road = {
        stops: { a: -10, b: [30, { duration: 100 }] },
        durations: during(30, 130, (matrix) => ({ matrix: scaled(matrix, 4) })),
      };
      expect(await best(subject)).toEqual(['b a', 30 + 100 + 40]);
    });

    test('each vehicle goes by its own matrix', async () => {
      const durations = (matrix: number[][]) => [
        { vehicle_ids: ['cart'], default_matrix: scaled(matrix, 5) },
        { vehicle_ids: ['car'], default_matrix: matrix },
      ];
      expect(await best({ stops: { a: 10 }, vehicles: { cart: {}, car: { from: 50 } }, durations })).toEqual([
        '|a',
        40,
      ]);
    });

    test('without a matrix, a leg is its great circle at the speed', async () => {
      const stops = { a: [0, { location: { lon: 7, lat: 52 } }] };
      const subject = {
        stops,
        vehicles: { v: { speed: 4 } },
        duration_matrix: undefined,
        distance_matrix: undefined,
      } as Road;
      expect(await cost(subject)).toBeCloseTo(111_194.9266 / 4, 4);
    });
  });

  describe('units', () => {
    test('a chain keeps its order', async () => {
      const subject: Road = { stops: { a: [10, { succeeds: 'b' }], b: 20, c: [30, { precedes: 'b' }] } };
      expect(await best(subject)).toEqual(['c b a', 50]);
      expect(await best(subject, off('precedence'))).toEqual(['a b c', 30]);
    });

    test('nothing comes between the stops of a direct precedence', async () => {
      const linked = (direct: boolean): Road => ({ stops: { ...ABC, a: [10, { precedes: [{ id: 'c', direct }] }] } });
      expect(await best(linked(false))).toEqual(['a b c', 30]);
      expect(await best(linked(true))).toEqual(['a c b', 40]);
    });

    test('a group rides one vehicle, in any order', async () => {
      const subject = { stops: { a: 10, b: 80 }, vehicles: { v: {}, w: { from: 100 } }, stop_groups: [['b', 'a']] };
      expect(await best(subject)).toEqual(['a b|', 80]);
      expect(await best(subject, off('groups'))).toEqual(['a|b', 30]);
    });

    test('a unit is planned all or none, against the sum of its penalties', async () => {
      const unit = (unplanned_penalty: number): Road => ({
        stops: { a: [10, { unplanned_penalty: 40 }], b: [100, { unplanned_penalty }] },
        stop_groups: [['a', 'b']],
      });
      expect(await best(unit(59))).toEqual(['', 99]);
      expect(await best(unit(61))).toEqual(['a b', 100]);
      expect(await best(unit(59), weigh('unplanned_penalty', 2))).toEqual(['a b', 100]);
    });

    test('each vehicle serves one of its alternates, and two may share one', async () => {
      const subject = {
        stops: { a: 10, b: 90 },
        alternates: { west: -5, mid: 45, east: 200 },
        vehicles: { v: { alternate_stops: ['west', 'mid'] }, w: { from: 100, alternate_stops: ['mid', 'east'] } },
      };
      expect(await best(subject)).toEqual(['west a|b mid', 20 + 55]);
      const sharing = { ...subject, alternates: { ...subject.alternates, west: -50 } };
      expect(await best(sharing)).toEqual(['a mid|b mid', 45 + 55]);
    });

    test('a vehicle that serves no alternate pays their mean penalty', async () => {
      const alternates = { x: [100, { unplanned_penalty: 20 }], y: [200, { unplanned_penalty: 150 }] };
      const subject = { stops: { a: 10 }, alternates, vehicles: { v: { alternate_stops: ['x', 'y'] } } } as Road;
      expect(await best(subject)).toEqual(['a', 10 + 85]);
    });
  });

  describe('initial stops', () => {
    const starting = (fixed: boolean): Road => ({
      stops: { ...ABC, d: 40 },
      vehicles: {
        v: {},
        w: {
          from: 100,
          initial_stops: [
            { id: 'a', fixed },
            { id: 'c', fixed },
          ],
        },
      },
    });

    test('loose ones may move', async () => {
      expect(await best(starting(false))).toEqual(['a b c d|', 40]);
    });

    test('fixed ones keep their vehicle and their order, and others may come between', async () => {
      const [routes, objective] = await best(starting(true));
      expect([routes, objective]).toEqual([expect.stringMatching(/^\|d (b a|a b) c$/), 90 + 20]);
      expect(await best(starting(true), without('initial_solution'))).toEqual(['a b c d|', 40]);
    });

    test('one fixed stop pins its unit', async () => {
      const vehicles = { v: {}, w: { from: 100, initial_stops: [{ id: 'b', fixed: true }, { id: 'a' }] } };
      expect(await best({ stops: { a: 10, b: 20 }, vehicles, stop_groups: [['a', 'b']] })).toEqual(['|b a', 90]);
    });
  });

  describe('the shape of routes', () => {
    const stops = { a: 10, b: 20, c: 30, d: 85 };

    test('a shortfall of stops is priced by its square, on used vehicles alone', async () => {
      // Apart the routes take 30 + 15, with w two short. On v alone they take 85.
      const fleet = (min_stops_penalty: number) => ({
        stops,
        vehicles: { v: {}, w: { from: 100, min_stops: 3, min_stops_penalty } },
      });
      expect(await best(fleet(5))).toEqual(['a b c|d', 45 + 5 * 2 ** 2]);
      expect(await best(fleet(11))).toEqual(['a b c d|', 85]);
    });

    test('balance prices the most stops on one vehicle', async () => {
      const subject = { stops, vehicles: { v: {}, w: { from: 100 } } };
      expect(await best(subject, weigh('stop_balance', 44))).toEqual(['a b c|d', 45 + 3 * 44]);
      expect(await best(subject, weigh('stop_balance', 46))).toEqual(['a b|d c', 90 + 2 * 46]);
    });

    test("the cluster term prices squared metres from each route's centre", async () => {
      // Two stops 10 apart are each 0.0005° from their centre.
      const spread = 2 * (0.0005 * 111_194.926_644_56) ** 2;
      const subject = { stops: { a: 10, b: 20 }, vehicles: { v: {}, w: { from: 100 } } };
      expect(await best(subject, weigh('cluster', 0.01))).toEqual(['a b|', about(20 + 0.01 * spread)]);
      expect(await best(subject, weigh('cluster', 0.02))).toEqual(['a|b', about(10 + 80)]);
    });
  });
});

describe('clusters', () => {
  test('each vehicle keeps to a k-means cluster of its own', async () => {
    const input = road({
      stops: { a: 10, b: 20, c: 100, d: 110 },
      vehicles: { v: {}, w: {} },
      stop_weight: [1, 1, 1, 1],
      cluster_capacities: [9, 9],
    });
    const { routes, objective } = await solve(input);
    expect([routes.map((route) => route.join(' ')).toSorted(), objective]).toEqual([['a b', 'c d'], 20 + 110]);
  });

  test('with the constraint, a stop joins the route whose centre is nearer', async () => {
    // Free, c lies on the way of v. But w stands at d, which is nearer to c than a is.
    const fixed = (id: string) => ({ initial_stops: [{ id, fixed: true }] });
    const input = road({
      stops: { a: 10, c: 60, d: 70 },
      vehicles: { v: { to: 65, ...fixed('a') }, w: { from: 70, ...fixed('d') } },
    });
    expect(await solve(input)).toMatchObject({ routes: [['a', 'c'], ['d']], objective: 65 });
    const clustered = await solve(input, { 'model.constraints.enable.cluster': true });
    expect(clustered).toMatchObject({ routes: [['a'], ['d', 'c']], objective: 65 + 10 });
  });
});
