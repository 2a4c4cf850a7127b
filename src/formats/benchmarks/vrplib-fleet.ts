import { fileError } from '../text.js';
import type { FleetVehicle, Interval } from './instance.js';
import type { KeyedFile } from './keyed-file.js';
import { Table } from './vrplib-table.js';

/** Each may be a key, for all vehicles alike, or a section with `_SECTION` added. */
export const VEHICLE_VALUES = [
  'CAPACITY',
  'VEHICLES_FIXED_COST',
  'VEHICLES_UNIT_DISTANCE_COST',
  'VEHICLES_MAX_DURATION',
  'VEHICLES_MAX_DISTANCE',
];
const DEPOTS = 'VEHICLES_DEPOT_SECTION';
const RELOADS = 'VEHICLES_RELOAD_DEPOT_SECTION';
const ALLOWED_CLIENTS = 'VEHICLES_ALLOWED_CLIENTS_SECTION';
export const VEHICLE_SECTIONS = [...VEHICLE_VALUES.map((name) => `${name}_SECTION`), DEPOTS, ALLOWED_CLIENTS, RELOADS];

/** Rounded legs can make a merged route slightly longer than its parts. */
const SPARE_VEHICLES = 10;

/** What the fleet depends on in the rest of the file. */
export interface Territory {
  readonly nodeCount: number;
  readonly depots: readonly number[];
  readonly windows: readonly Interval[] | undefined;
  readonly totalLoad: number;
  /** Whether any two routes can be joined at no extra cost, if their loads fit one vehicle. */
  readonly canJoinRoutes: boolean;
  readonly hasDepotPickups: boolean;
}

export interface Fleet {
  readonly vehicles: FleetVehicle[];
  /** By node: the vehicles that may serve it. Undefined if all may serve all. */
  readonly allowedAt: readonly number[][] | undefined;
}

export function readFleet(vrp: KeyedFile, territory: Territory, isTour: boolean, maxVehicles: number): Fleet {
  const table = new Table(vrp, 'vehicle', fleetSize(vrp, territory, isTour, maxVehicles));
  const [capacity, fixedCost, distanceCost, maxDuration, maxDistance] = VEHICLE_VALUES.map((name) =>
    table.column(name),
  );
  const routeLimit = readRouteLimit(vrp);
  const depotOf = readHomeDepots(vrp, table, territory);
  const reloading = readReloading(vrp, table, territory);
  const allowedAt = vrp.has(ALLOWED_CLIENTS) ? readAllowedClients(table, territory.nodeCount) : undefined;

  const vehicles = Array.from({ length: table.size }, (_, vehicle) => ({
    depot: depotOf(vehicle),
    window: territory.windows?.[depotOf(vehicle)],
    capacity: capacity(vehicle),
    fixedCost: fixedCost(vehicle) ?? 0,
    distanceCost: distanceCost(vehicle) ?? 1,
    maxDuration: maxDuration(vehicle) ?? routeLimit,
    maxDistance: maxDistance(vehicle),
    isSingleTrip: territory.hasDepotPickups && !reloading.has(vehicle),
  }));
  return { vehicles, allowedAt };
}

function fleetSize(vrp: KeyedFile, territory: Territory, isTour: boolean, maxVehicles: number): number {
  const { nodeCount, depots, totalLoad, canJoinRoutes } = territory;
  const onePerCustomer = Math.max(1, nodeCount - depots.length);
  const listing = VEHICLE_SECTIONS.find((section) => vrp.has(section));
  if (vrp.has('VEHICLES')) {
    const stated = vrp.number('VEHICLES').wholeNumber(0, 'VEHICLES', 1);
    const size = listing ? stated : Math.min(stated, onePerCustomer);
    if (size <= maxVehicles) return size;
    throw fileError(vrp.file.name, `VEHICLES is past the limit on vehicles, ${maxVehicles}`, stated, 'exhausted');
  }
  if (listing) vrp.require('VEHICLES', listing);
  if (isTour) return 1;

  // Some best plan has no two routes from a depot that would fit one vehicle, so all but one are over half full.
  const capacity = vrp.has('CAPACITY') ? vrp.number('CAPACITY').amount(0, 'CAPACITY') : Infinity;
  const needed = canJoinRoutes && capacity > 0 ? Math.ceil((2 * totalLoad) / capacity) + SPARE_VEHICLES : Infinity;
  return Math.min(depots.length * Math.min(needed, onePerCustomer), maxVehicles);
}

/** TSPLIB's DISTANCE limits travel plus service, which is a route's duration as long as nothing makes it wait. */
function readRouteLimit(vrp: KeyedFile): number | undefined {
  if (!vrp.has('DISTANCE')) return undefined;
  const rivals = ['TIME_WINDOW_SECTION', 'RELEASE_TIME_SECTION', 'VEHICLES_MAX_DURATION'];
  const rival = [...rivals, 'VEHICLES_MAX_DURATION_SECTION'].find((name) => vrp.has(name));
  if (rival) {
    throw vrp.error('DISTANCE', `is ambiguous with ${rival}; write VEHICLES_MAX_DISTANCE or VEHICLES_MAX_DURATION`);
  }
  return vrp.number('DISTANCE').amount(0, 'DISTANCE');
}

function readHomeDepots(vrp: KeyedFile, table: Table, { depots }: Territory): (vehicle: number) => number {
  if (!vrp.has(DEPOTS)) {
    if (depots.length > 1 && vrp.has('VEHICLES')) vrp.require(DEPOTS, 'a fleet with several depots');
    return (vehicle) => depots[vehicle % depots.length];
  }
  const homes = table.allRows(DEPOTS, ['depot']).map((row) => {
    if (!depots.includes(row.values[1] - 1)) throw row.error('the node must be in DEPOT_SECTION', row.values[1]);
    return row.values[1] - 1;
  });
  return (vehicle) => homes[vehicle];
}

/** The vehicles that may come back to reload. */
function readReloading(vrp: KeyedFile, table: Table, { depots }: Territory): Set<number> {
  const reloading = new Set<number>();
  if (!vrp.has(RELOADS)) return reloading;
  for (const [vehicle, row] of table.someRows(RELOADS)) {
    for (const node of row.values.slice(1)) {
      if (node !== depots[0] + 1) throw row.error(`vehicles can reload only at the depot, node ${depots[0] + 1}`, node);
      reloading.add(vehicle);
    }
  }
  return reloading;
}

function readAllowedClients(table: Table, nodeCount: number): number[][] {
  const allowedAt = Array.from({ length: nodeCount }, (): number[] => []);
  table.allRows(ALLOWED_CLIENTS).forEach((row, vehicle) => {
    for (let column = 1; column < row.values.length; column++) {
      const vehicles = allowedAt[row.wholeNumber(column, 'a node', 1, nodeCount) - 1];
      if (vehicles.at(-1) !== vehicle) vehicles.push(vehicle);
    }
  });
  return allowedAt;
}
