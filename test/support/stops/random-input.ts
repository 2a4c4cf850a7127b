import { Random } from '../random.js';
import { allStops, haversine, type Settings } from './oracle-route.js';

/** A seeded input in the making. */
interface Case {
  readonly random: Random;
  readonly input: any;
  readonly settings: Settings;
  readonly stops: any[];
  readonly vehicles: any[];
  /** About how many stops a vehicle has to serve, and in how many seconds. */
  readonly share: number;
  readonly day: number;
}

const MORNING = Date.parse('2031-03-04T08:00:00Z');
const timeAt = (seconds: number) => new Date(MORNING + 1000 * Math.round(seconds)).toISOString();
const pointIn = (random: Random) => ({ lon: 7 + random.integer(0, 999) / 2e4, lat: 51 + random.integer(0, 999) / 3e4 });

/** Gives all vehicles one value, or each of some its own, so that fleets have both twins and odd ones out. */
function equip({ random, vehicles }: Case, fieldsOf: () => object) {
  const common = random.chance(0.5) ? fieldsOf() : undefined;
  for (const vehicle of vehicles) Object.assign(vehicle, structuredClone(common) ?? (random.chance(0.7) && fieldsOf()));
}

/** Some of the stops, in runs of so many. */
function runsOf({ random }: Case, stops: any[], least: number, most: number): any[][] {
  const rest = random.shuffled(stops).slice(0, Math.ceil(stops.length * random.pick([0.5, 1])));
  const runs = [];
  while (rest.length >= least) runs.push(rest.splice(0, random.integer(least, most)));
  return runs;
}

function carry(it: Case, name: string, quantityOf: () => number, levelOf: (capacity: number) => number) {
  for (const stop of it.random.some(it.stops, 0.8)) stop.quantity = { ...stop.quantity, [name]: quantityOf() };
  const draw = () => it.random.integer(3, 3 + 3 * it.share);
  const common = it.random.chance(0.5) && draw();
  for (const vehicle of it.vehicles) {
    const capacity = common || draw();
    vehicle.capacity = { ...vehicle.capacity, [name]: capacity };
    vehicle.start_level = { ...vehicle.start_level, [name]: levelOf(capacity) };
  }
}

function matrixOf({ random, input }: Case, perMetre: number): number[][] {
  const ends = input.vehicles.flatMap((vehicle: any) => [vehicle.start_location, vehicle.end_location]);
  const points = [...allStops(input).map(({ location }) => location), ...ends].map((it) => it ?? pointIn(random));
  // Mostly the same two points have the same cell, as they would from a map.
  const [noise, twist] = [random.pick([0, 0, 0.6]), random.integer(1, 1e6)];
  const detour = (a: any, b: any) => 1.3 + 0.3 * Math.sin(twist * (a.lon + 2 * b.lat)) + noise * random.fraction();
  return points.map((a) => points.map((b) => Math.round(4 * haversine(a, b) * perMetre * detour(a, b)) / 4));
}

function framed(it: Case) {
  const { random, day } = it;
  let now = -600;
  const frames = Array.from({ length: random.integer(0, 3) }, () => ({
    start_time: timeAt((now += random.pick([0, 60 * random.integer(1, day / 200)]))),
    end_time: timeAt((now += 60 * random.integer(1, day / 150))),
    ...(random.chance(0.6)
      ? { scaling_factor: random.pick([0.5, 1.5, 3]) }
      : { matrix: matrixOf(it, random.pick([0.07, 0.2])) }),
  }));
  return { default_matrix: matrixOf(it, 0.1), matrix_time_frames: frames };
}

const CONSTRAINTS = `attributes capacity distance_limit groups maximum_duration maximum_stops maximum_wait_stop
  maximum_wait_vehicle mixing_items precedence vehicle_end_time start_time_windows`;
const SWITCHES = [
  ...CONSTRAINTS.split(/\s+/).map((name) => `model.constraints.disable.${name}`),
  ...['durations', 'stop_duration_multipliers', 'duration_groups'].map((name) => `model.properties.disable.${name}`),
];

/** They are applied in this order. */
const FEATURES: Record<string, (it: Case) => void> = {
  alternates({ random, input, stops, vehicles }) {
    const ids = ['x', 'y', 'z'].slice(0, random.integer(1, input.stops.length > 8 ? 3 : 2));
    stops.push(...(input.alternate_stops = ids.map((id) => ({ id, location: pointIn(random) }))));
    for (const vehicle of random.some(vehicles, 0.7)) vehicle.alternate_stops = random.some(ids, 0.8);
  },
  depots: (it) => equip(it, () => ({ start_location: pointIn(it.random), end_location: pointIn(it.random) })),
  openEnds: (it) => equip(it, () => ({ [it.random.pick(['start_location', 'end_location'])]: undefined })),
  sharedPoints({ random, stops, vehicles }) {
    const points = [vehicles[0].start_location ?? pointIn(random), pointIn(random)];
    for (const stop of random.some(stops, 0.5)) stop.location = random.pick(points);
  },
  speeds: (it) => equip(it, () => ({ speed: it.random.pick([5, 12.5, 20]) })),
  startTimes(it) {
    const times = ['09:10:00+01:00', '08:20:00Z', '02:35:00-05:30'];
    equip(it, () => ({ start_time: `2031-03-04T${it.random.pick(times)}` }));
  },
  durations({ random, stops }) {
    for (const stop of random.some(stops, 0.8)) stop.duration = random.integer(0, 200);
  },
  multipliers: (it) => equip(it, () => ({ stop_duration_multiplier: it.random.pick([0.5, 1.25, 2]) })),
  durationGroups(it) {
    const groups = runsOf(it, it.stops, 1, 4).map((run) => run.map(({ id }) => id));
    it.input.duration_groups = groups.map((group) => ({ group, duration: it.random.integer(1, 400) }));
  },
  collections: (it) =>
    carry(
      it,
      'in',
      () => -it.random.integer(1, 4),
      () => it.random.pick([0, 0, 1]),
    ),
  deliveries: (it) =>
    carry(
      it,
      'out',
      () => it.random.integer(1, 4),
      (capacity) => capacity - it.random.pick([0, 0, 1]),
    ),
  levels: (it) =>
    carry(
      it,
      'both',
      () => it.random.integer(-4, 4),
      () => it.random.integer(1, 2),
    ),
  windows({ random, stops, day }) {
    for (const stop of random.some(stops, 0.7)) {
      const opens = 60 * random.integer(-5, day / 80);
      stop.start_time_window = [timeAt(opens), timeAt(opens + 60 * random.integer(3, day / 100))];
    }
  },
  severalWindows({ random, stops, day }) {
    for (const stop of random.some(stops, 0.4)) {
      let now = -600;
      const next = () => timeAt((now += 60 * random.integer(2, day / 200)));
      stop.start_time_window = Array.from({ length: random.integer(2, 3) }, () => [next(), next()]);
    }
  },
  stopWaits({ random, stops }) {
    for (const stop of random.some(stops, 0.5)) stop.max_wait = random.pick([0, 200, 900]);
  },
  vehicleWaits: (it) => equip(it, () => ({ max_wait: it.random.pick([0, 300, 1500]) })),
  targets({ random, stops, day }) {
    for (const stop of random.some(stops, 0.5)) {
      stop.target_arrival_time = timeAt(random.integer(-200, day));
      if (random.chance(0.6)) stop.early_arrival_time_penalty = random.pick([0, 0.25, 2]);
      if (random.chance(0.6)) stop.late_arrival_time_penalty = random.pick([0, 0.5, 3]);
    }
  },
  penalties({ random, stops }) {
    for (const stop of random.some(stops, 0.6)) stop.unplanned_penalty = random.integer(0, 900);
  },
  attributes({ random, input, vehicles }) {
    for (const stop of random.some<any>(input.stops, 0.4))
      stop.compatibility_attributes = random.some(['a', 'b', 'c'], 0.5);
    for (const vehicle of vehicles) vehicle.compatibility_attributes = random.some(['a', 'b', 'c', 'd'], 0.6);
  },
  pairs(it) {
    const { random, input, vehicles } = it;
    const warehouse = random.chance(0.3) && pointIn(random);
    for (const vehicle of vehicles) vehicle.capacity = { ...vehicle.capacity, seats: 4 };
    for (const [first, second] of runsOf(it, input.stops, 2, 2)) {
      const seats = random.integer(1, 3);
      first.precedes = second.id;
      if (warehouse) first.location = warehouse;
      first.quantity = { ...first.quantity, seats: -seats };
      second.quantity = { ...second.quantity, seats };
    }
  },
  chains(it) {
    const { random, input } = it;
    const free = input.stops.filter((stop: any) => stop.quantity?.seats === undefined);
    for (const run of runsOf(it, free, 2, 4)) {
      run.slice(1).forEach((stop, at) => {
        const direct = random.chance(0.35);
        stop.succeeds = [{ id: (direct ? run[at] : random.pick(run.slice(0, at + 1))).id, direct }];
      });
    }
  },
  mixing({ random, input }) {
    const items = (kind: string, name: string, quantity: number) => ({ [kind]: { name, quantity } });
    const named = (id: string) => input.stops.find((stop: any) => stop.id === id);
    for (const stop of input.stops) {
      const [first, second] = [stop.succeeds ? named(stop.succeeds[0].id) : stop, named(stop.precedes) ?? stop];
      if (first === second || first.mixing_items || first.succeeds) continue;
      const [kind, name, quantity] = [random.pick(['k', 'k', 'l']), random.pick(['p', 'q']), random.integer(1, 2)];
      [first.mixing_items, second.mixing_items] = [items(kind, name, quantity), items(kind, name, -quantity)];
    }
  },
  groups(it) {
    const runs = runsOf(it, it.input.stops, 2, 3).slice(0, 1 + it.input.stops.length / 8);
    it.input.stop_groups = runs.map((run) => run.map(({ id }) => id));
  },
  endTimes: (it) => equip(it, () => ({ end_time: timeAt(1200 + it.random.integer(it.day / 3, it.day)) })),
  maxDurations: (it) => equip(it, () => ({ max_duration: Math.round(it.random.integer(it.day / 3, it.day)) })),
  maxDistances: (it) => equip(it, () => ({ max_distance: it.random.integer(4000, 5000 + 1500 * it.share) })),
  maxStops: (it) => equip(it, () => ({ max_stops: it.random.integer(0, 2 * it.share) })),
  minStops: (it) =>
    equip(it, () => ({ min_stops: it.random.integer(1, 2 * it.share), min_stops_penalty: it.random.pick([2.5, 80]) })),
  activation: (it) => equip(it, () => ({ activation_penalty: it.random.integer(0, 1500) })),
  customData({ random, stops, vehicles }) {
    for (const it of random.some([...stops, ...vehicles], 0.5)) it.custom_data = random.pick([0, 'é"', { a: [1] }]);
  },
  distanceMatrix: (it) => void (it.input.distance_matrix = matrixOf(it, 1)),
  durationMatrix: (it) => void (it.input.duration_matrix = matrixOf(it, 0.1)),
  timeFrames(it) {
    const ids = it.vehicles.map(({ id }) => id);
    const fleets = [ids.slice(0, 1), ids.slice(1)].filter(({ length }) => length > 0);
    it.input.duration_matrix = it.random.chance(0.6)
      ? framed(it)
      : fleets.map((vehicle_ids) => ({ ...framed(it), vehicle_ids }));
  },
  softCapacities({ random, vehicles, settings }) {
    const names = random.some(Object.keys(vehicles[0].capacity ?? {}), 0.7);
    const terms = names.map((name) => `name=${name};factor=${random.pick([5, 60])};offset=${random.pick([0, 10])}`);
    settings['model.constraints.disable.capacities'] = names.join();
    settings['model.objectives.capacities'] = terms.join(';');
  },
  cluster: ({ random, settings }) => void (settings['model.objectives.cluster'] = random.pick([1e-5, 1e-3])),
  balance: ({ random, settings }) => void (settings['model.objectives.stop_balance'] = random.pick([30, 500])),
  weights({ random, settings }) {
    const terms = ['travel_duration', 'vehicles_duration', 'unplanned_penalty', 'min_stops'];
    for (const term of random.some(
      [...terms, 'early_arrival_penalty', 'late_arrival_penalty', 'vehicle_activation_penalty'],
      0.5,
    )) {
      settings[`model.objectives.${term}`] = random.pick([0, 0.5, 2, 3]);
    }
  },
  switches({ random, settings }) {
    for (const name of random.some(SWITCHES, 0.2)) settings[name] = true;
  },
  noStartTimes({ random, stops, vehicles, settings }) {
    // From 1970 the waits would dwarf every other cost.
    if (stops.some((stop) => stop.start_time_window || stop.target_arrival_time)) return;
    if (random.chance(0.3)) settings['model.constraints.disable.vehicle_start_time'] = true;
    else for (const vehicle of random.some(vehicles, 0.7)) delete vehicle.start_time;
  },
};

const FEATURE_NAMES = Object.keys(FEATURES);

/** What a feature needs in order to have any effect. */
const NEEDS: Record<string, string[]> = {
  multipliers: ['durations'],
  stopWaits: ['windows'],
  vehicleWaits: ['windows'],
  mixing: ['pairs'],
  softCapacities: ['collections', 'levels'],
};

/** A valid input with a random mixture of features. Each feature in turn is sure to be in it, as the seed goes up. */
export function randomInput(seed: number, size: number) {
  const random = new Random(seed);
  const depot = pointIn(random);
  const vehicles = Array.from({ length: random.integer(size > 8 ? 2 : 1, 3 + size / 12) }, (_, at) => {
    return { id: `v${at}`, speed: 10, start_location: depot, end_location: depot, start_time: timeAt(0) };
  });
  const stops = Array.from({ length: size }, (_, at) => ({ id: `s${at}`, location: pointIn(random) }));
  const input: any = { stops, vehicles };
  const settings: Settings = { 'model.validate.disable.resources': true };
  const share = Math.ceil(size / vehicles.length);
  const it = { random, input, settings, stops: [...stops], vehicles, share, day: 1800 + 300 * share };
  const drawn = [
    FEATURE_NAMES[seed % FEATURE_NAMES.length],
    ...random.some(FEATURE_NAMES, random.pick([0.1, 0.25, 0.5])),
  ];
  const chosen = drawn.flatMap((name) => [name, ...(NEEDS[name] ?? [])]);
  for (const name of FEATURE_NAMES) if (chosen.includes(name)) FEATURES[name](it);
  return { input: JSON.parse(JSON.stringify(input)), settings };
}

/** With further stops that no vehicle is fit for. They leave the best routes as they were. */
export function withHopelessStops(input: any, count: number) {
  const { length } = input.stops;
  const { location } = input.stops[0];
  const widened = <T>(cells: T[]) => cells.toSpliced(length, 0, ...Array<T>(count).fill(cells[0]));
  const padded = JSON.parse(JSON.stringify(input), (key, value) =>
    key.endsWith('matrix') && Array.isArray(value[0]) ? widened(value.map(widened)) : value,
  );
  for (let at = 0; at < count; at++) padded.stops.push({ id: `h${at}`, location, compatibility_attributes: ['none'] });
  return padded;
}

/** Most of the stops, on any vehicles and in any order. */
export function randomPlan(seed: number, input: any): string[][] {
  const random = new Random(seed);
  const plan: string[][] = input.vehicles.map((it: any) => random.some(it.alternate_stops ?? [], 0.5));
  for (const { id } of random.some<any>(input.stops, 0.8)) random.pick(plan).push(id);
  return plan.map((ids) => random.shuffled(ids));
}
