// One vehicle's day, worked out slowly and straight from the input JSON. It shares no code with src.

export type Settings = Record<string, string | number | boolean>;

const HAIR = 1e-6;
export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
export const secondsOf = (time: string) => Date.parse(time) / 1000;
const byResource = (amount: any) => (typeof amount === 'number' ? { default: amount } : (amount ?? {}));
export const allStops = (input: any): any[] => [...input.stops, ...(input.alternate_stops ?? [])];

export function haversine(a: any, b: any): number {
  const [lat1, lat2, east] = [a.lat, b.lat, b.lon - a.lon].map((degrees) => (degrees * Math.PI) / 180);
  const h = Math.sin((lat2 - lat1) / 2) ** 2 + Math.cos(lat1) * Math.cos(lat2) * Math.sin(east / 2) ** 2;
  return 2 * 6_371_000 * Math.atan2(Math.sqrt(h), Math.sqrt(1 - h));
}

export function precedencesOf(input: any, settings: Settings) {
  if (settings['model.constraints.disable.precedence']) return [];
  const links = (given: any) => [given ?? []].flat().map((it) => (typeof it === 'string' ? { id: it } : it));
  return input.stops.flatMap((stop: any) => [
    ...links(stop.precedes).map(({ id, direct }) => ({ first: stop.id, second: id, direct })),
    ...links(stop.succeeds).map(({ id, direct }) => ({ first: id, second: stop.id, direct })),
  ]) as { first: string; second: string; direct?: boolean }[];
}

export function isUnlimited(settings: Settings, resource: string): boolean {
  const named = String(settings['model.constraints.disable.capacities'] ?? '').split(',');
  return Boolean(settings['model.constraints.disable.capacity']) || named.includes(resource);
}

function travelTime(input: any, vehicle: any, from: number, to: number, metres: number, departure: number): number {
  let given = input.duration_matrix;
  if (given === undefined) return metres / vehicle.speed;
  if (Array.isArray(given[0])) return given[from][to];
  if (Array.isArray(given)) given = given.find(({ vehicle_ids }) => vehicle_ids.includes(vehicle.id));
  const usual = given.default_matrix[from][to];
  const frames = (given.matrix_time_frames ?? []).map((frame: any) => ({
    opens: secondsOf(frame.start_time) - departure,
    closes: secondsOf(frame.end_time) - departure,
    whole: frame.matrix ? frame.matrix[from][to] : usual * frame.scaling_factor,
  }));
  const changes = frames.flatMap(({ opens, closes }: any) => [opens, closes]);
  for (let [now, left] = [0, 1]; ;) {
    const whole = frames.find(({ opens, closes }: any) => opens <= now && now < closes)?.whole ?? usual;
    const change = Math.min(...changes.filter((time: number) => time > now));
    if (now + left * whole <= change) return now + left * whole;
    [now, left] = [change, left - (change - now) / whole];
  }
}

/** The visits run from the start to the end, with times in seconds since the departure. */
export function drive(input: any, settings: Settings, index: number, ids: string[]) {
  const on = (constraint: string) => !settings[`model.constraints.disable.${constraint}`];
  const has = (property: string) => !settings[`model.properties.disable.${property}`];
  const vehicle = input.vehicles[index];
  const known = allStops(input);
  const stops = ids.map((id) => known.find((stop) => stop.id === id));
  const hasClock = on('vehicle_start_time') && vehicle.start_time !== undefined;
  const departure = hasClock ? secondsOf(vehicle.start_time) : 0;
  const multiplier = has('stop_duration_multipliers') ? (vehicle.stop_duration_multiplier ?? 1) : 1;
  const scaled = (seconds = 0) => Math.floor(seconds * multiplier + HAIR);
  const broken = new Set<string>();
  const forbid = (constraint: string, isBroken: boolean) => isBroken && on(constraint) && broken.add(constraint);

  const places = [
    { slot: known.length + 2 * index, location: vehicle.start_location },
    ...stops.map((stop) => ({ slot: known.indexOf(stop), location: stop.location, stop })),
    { slot: known.length + 2 * index + 1, location: vehicle.end_location },
  ] as { slot: number; location: any; stop?: any }[];
  let now = 0;
  const visits = places.map(({ slot, location, stop }, at) => {
    const before = places[at - 1];
    let [metres, travel] = [0, 0];
    if (before?.location && location) {
      metres = input.distance_matrix?.[before.slot][slot] ?? haversine(before.location, location);
      travel = travelTime(input, vehicle, before.slot, slot, metres, departure + now);
    }
    const arrival = (now += travel);
    if (stop?.start_time_window && on('start_time_windows')) {
      const pairs = Array.isArray(stop.start_time_window[0]) ? stop.start_time_window : [stop.start_time_window];
      const windows = pairs.map((pair: string[]) => pair.map((time) => secondsOf(time) - departure));
      const window = windows.find(([, closes]: number[]) => arrival <= closes + HAIR);
      forbid('start_time_windows', window === undefined);
      now = Math.max(now, window?.[0] ?? now);
      forbid('maximum_wait_stop', now - arrival > (stop.max_wait ?? Infinity) + HAIR);
    }
    const start = now;
    const group = has('duration_groups') && input.duration_groups?.find((it: any) => it.group.includes(stop?.id));
    if (group && !group.group.includes(before.stop?.id)) now += scaled(group.duration);
    if (has('durations')) now += scaled(stop?.duration);
    return { stop, location, metres, travel, arrival, start, end: now };
  });

  const levels: Record<string, number[]> = {};
  for (const resource of new Set<string>(input.vehicles.flatMap((it: any) => Object.keys(byResource(it.capacity))))) {
    const own = (levels[resource] = [byResource(vehicle.start_level)[resource] ?? 0]);
    for (const stop of stops) own.push(own.at(-1)! - (byResource(stop.quantity)[resource] ?? 0));
    const capacity = byResource(vehicle.capacity)[resource] ?? 0;
    const isOutside = own.some((level) => level < -HAIR || level > capacity + HAIR);
    if (isOutside && !isUnlimited(settings, resource)) broken.add(`capacity_${resource}`);
  }
  const overloadOf = (resource: string) => {
    const excess = levels[resource].map((it) => Math.max(0, it - (byResource(vehicle.capacity)[resource] ?? 0)));
    const onlyLoads = known.every((stop) => (byResource(stop.quantity)[resource] ?? 0) <= 0);
    return excess.at(-1)! + (onlyLoads ? 0 : sum(excess));
  };

  const waited = sum(visits.map(({ arrival, start }) => start - arrival));
  const metres = sum(visits.map((visit) => visit.metres));
  forbid('maximum_wait_vehicle', waited > (vehicle.max_wait ?? Infinity) + HAIR);
  forbid('maximum_duration', now > (vehicle.max_duration ?? Infinity) + HAIR);
  forbid('vehicle_end_time', vehicle.end_time !== undefined && now > secondsOf(vehicle.end_time) - departure + HAIR);
  forbid('distance_limit', metres > (vehicle.max_distance ?? Infinity) + HAIR);
  forbid('maximum_stops', ids.length > (vehicle.max_stops ?? Infinity));
  forbid('alternate_stops', stops.filter((stop) => !input.stops.includes(stop)).length > 1);
  forbid('mixing_items', mixes(stops));
  for (const { compatibility_attributes: needs = [] } of stops) {
    forbid(
      'attributes',
      needs.length > 0 && !needs.some((it: string) => vehicle.compatibility_attributes?.includes(it)),
    );
  }
  for (const { first, second, direct } of precedencesOf(input, settings)) {
    const [a, b] = [ids.indexOf(first), ids.indexOf(second)];
    forbid('precedence', (a >= 0 || b >= 0) && (a < 0 || b < a || (direct === true && b !== a + 1)));
  }
  for (const group of input.stop_groups ?? []) {
    forbid('groups', new Set(group.map((id: string) => ids.includes(id))).size > 1);
  }
  if (ids.length === 0) broken.clear();
  return { vehicle, stops, visits, hasClock, departure, duration: now, broken, overloadOf };
}

export type Day = ReturnType<typeof drive>;

function mixes(stops: any[]): boolean {
  const aboard: Record<string, Record<string, number>> = {};
  return stops.some((stop) =>
    Object.entries<any>(stop.mixing_items ?? {}).some(([kind, { name, quantity }]) => {
      const held = (aboard[kind] ??= {});
      held[name] = (held[name] ?? 0) + quantity;
      return held[name] < 0 || Object.values(held).filter((amount) => amount > 0).length > 1;
    }),
  );
}
