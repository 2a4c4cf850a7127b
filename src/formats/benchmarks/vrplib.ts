import type { TextFile } from '../text.js';
import type { Instance, Interval, Order, Rounding } from './instance.js';
import { KeyedFile, type Vocabulary } from './keyed-file.js';
import { readFleet, VEHICLE_SECTIONS, VEHICLE_VALUES } from './vrplib-fleet.js';
import { readLegs } from './vrplib-legs.js';
import { Table } from './vrplib-table.js';

const DEMANDS = 'DEMAND_SECTION';
const WINDOWS = 'TIME_WINDOW_SECTION';
const RELEASES = 'RELEASE_TIME_SECTION';
const RELOADS = 'VEHICLES_RELOAD_DEPOT_SECTION';
const CUSTOMER_VALUES = ['DEMAND', 'SERVICE_TIME', 'RELEASE_TIME', 'PRIZE'];
const MAKE_TIME_MATTER = [WINDOWS, RELEASES, 'DISTANCE', 'VEHICLES_MAX_DURATION', 'VEHICLES_MAX_DURATION_SECTION'];

const GENERAL_KEYS = ['TYPE', 'DIMENSION', 'EDGE_WEIGHT_TYPE', 'EDGE_WEIGHT_FORMAT', 'SERVICE_TIME', 'DISTANCE'];
const GENERAL_SECTIONS = ['NODE_COORD_SECTION', 'EDGE_WEIGHT_SECTION', 'DEPOT_SECTION', WINDOWS];
/** These do not bear on the problem, and nor does DISPLAY_DATA_SECTION. */
const DESCRIPTIVE_KEYS = ['NAME', 'COMMENT', 'NODE_COORD_TYPE', 'DISPLAY_DATA_TYPE'];

const VOCABULARY: Vocabulary = {
  keys: [...GENERAL_KEYS, 'VEHICLES', ...VEHICLE_VALUES, ...DESCRIPTIVE_KEYS],
  sections: [
    ...GENERAL_SECTIONS,
    ...CUSTOMER_VALUES.map((name) => `${name}_SECTION`),
    ...VEHICLE_SECTIONS,
    'DISPLAY_DATA_SECTION',
  ],
};

/** The sections that each TYPE promises, which shows up a file that was cut short. Other types change the rules. */
const TYPES: Readonly<Record<string, readonly string[]>> = {
  TSP: [],
  ATSP: [],
  TSPTW: [WINDOWS],
  VRP: [],
  CVRP: [DEMANDS],
  ACVRP: [DEMANDS],
  DCVRP: [DEMANDS],
  HFVRP: [DEMANDS],
  MDVRP: [DEMANDS, 'DEPOT_SECTION'],
  MTVRP: [DEMANDS, RELOADS],
  VRPTW: [WINDOWS],
  CVRPTW: [DEMANDS, WINDOWS],
  MDVRPTW: [WINDOWS, 'DEPOT_SECTION'],
  MTVRPTW: [WINDOWS, RELOADS],
  MTVRPTWR: [WINDOWS, RELOADS, RELEASES],
  PCVRPTW: [WINDOWS, 'PRIZE_SECTION'],
  SDVRPTW: [WINDOWS, 'VEHICLES_ALLOWED_CLIENTS_SECTION'],
};

export function readVrplib(file: TextFile, rounding: Rounding | undefined, maxVehicles: number): Instance {
  const vrp = new KeyedFile(file, VOCABULARY);
  const nodes = new Table(vrp, 'node', vrp.number('DIMENSION').wholeNumber(0, 'DIMENSION', 1));
  // First, because it shows that the file really holds that many nodes.
  const legs = readLegs(vrp, nodes, rounding);
  const type = readType(vrp);
  const depots = readDepots(vrp, nodes.size);
  const windows = vrp.has(WINDOWS)
    ? nodes.allRows(WINDOWS, ['earliest', 'latest']).map((row) => row.interval(1))
    : undefined;
  const orders = readOrders(vrp, nodes, depots, windows);

  const isTimed = MAKE_TIME_MATTER.some((name) => vrp.has(name));
  const territory = {
    nodeCount: nodes.size,
    depots,
    windows,
    totalLoad: orders.reduce((sum, order) => sum + order.load, 0),
    canJoinRoutes: !isTimed && !vrp.has('VEHICLES_MAX_DISTANCE') && 'points' in legs,
    hasDepotPickups: orders.some((order) => order.pickup),
  };
  const isTour = type === undefined ? !vrp.has(DEMANDS) && !isTimed : type.includes('TSP');
  const { vehicles, allowedAt } = readFleet(vrp, territory, isTour, maxVehicles);
  const hasService = orders.some((order) => order.dropoff.service > 0);
  return {
    nodeIds: Array.from({ length: nodes.size }, (_, node) => String(node + 1)),
    legs,
    speed: isTimed || hasService || vehicles.some((vehicle) => vehicle.isSingleTrip) ? 1 : undefined,
    orders: orders.map((order) => ({ ...order, vehicles: allowedAt?.[order.dropoff.node] })),
    fleet: vehicles,
  };
}

function readType(vrp: KeyedFile): string | undefined {
  const capacity = ['CAPACITY', 'CAPACITY_SECTION'].find((name) => vrp.has(name));
  if (capacity) vrp.require(DEMANDS, capacity);
  else if (vrp.has(DEMANDS)) vrp.require('CAPACITY', DEMANDS);

  if (!vrp.has('TYPE')) return undefined;
  const type = vrp.choice('TYPE', Object.keys(TYPES));
  for (const section of TYPES[type]) vrp.require(section, `a ${type}`);
  return type;
}

function readDepots(vrp: KeyedFile, nodeCount: number): number[] {
  if (!vrp.has('DEPOT_SECTION')) return [0];
  const cells = vrp.rows('DEPOT_SECTION').flatMap((row) => row.values.map((value, column) => ({ row, column, value })));
  if (cells.at(-1)?.value === -1) cells.pop();
  if (cells.length === 0) throw vrp.error('DEPOT_SECTION', 'must list at least one node');
  return [...new Set(cells.map(({ row, column }) => row.wholeNumber(column, 'a depot', 1, nodeCount) - 1))];
}

/** With reloads or release times, each order is picked up at the depot. Otherwise it is on board from the start. */
function readOrders(vrp: KeyedFile, nodes: Table, depots: number[], windows: Interval[] | undefined): Order[] {
  const [demand, service, release, prize] = CUSTOMER_VALUES.map((name) => {
    const column = nodes.column(name);
    const depot = vrp.has(`${name}_SECTION`) ? depots.find((node) => column(node) !== 0) : undefined;
    if (depot !== undefined) throw vrp.error(`${name}_SECTION`, `must give depot ${depot + 1} a 0`, column(depot));
    return column;
  });
  const needsPickups = [RELOADS, RELEASES].find((section) => vrp.has(section));
  if (needsPickups && depots.length > 1) throw vrp.error(needsPickups, 'can be used only with a single depot');

  const isDepot = new Set(depots);
  const orders: Order[] = [];
  for (let node = 0; node < nodes.size; node++) {
    if (isDepot.has(node)) continue;
    const id = String(node + 1);
    const ready = release(node);
    const closing = windows?.[depots[0]][1] ?? Infinity;
    const loadingWindow = ready ? ([ready, Math.max(ready, closing)] as const) : undefined;
    orders.push({
      pickup: needsPickups ? { id: `load-${id}`, node: depots[0], service: 0, window: loadingWindow } : undefined,
      dropoff: { id, node, service: service(node) ?? 0, window: windows?.[node] },
      load: demand(node) ?? 0,
      prize: prize(node),
    });
  }
  return orders;
}
