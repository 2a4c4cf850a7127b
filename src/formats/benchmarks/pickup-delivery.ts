import type { TextFile } from '../text.js';
import type { FleetVehicle, Instance, Interval, Order, Rounding, Visit } from './instance.js';
import { KeyedFile, type Vocabulary } from './keyed-file.js';
import { Row } from './rows.js';

const COLUMNS = ['id', 'x', 'y', 'demand', 'earliest', 'latest', 'service', 'pickup', 'delivery'];
const [ID, X, Y, DEMAND, EARLIEST, , SERVICE, PICKUP, DELIVERY] = COLUMNS.keys();

/** These sets rank plans by vehicles first. A round price for one keeps the distance legible in the objective. */
const LEAST_VEHICLE_COST = 10_000;

const SARTORI_BURIOL: Vocabulary = {
  // Those after CAPACITY tell how the instance was made, and do not bear on the problem.
  keys: ['TYPE', 'SIZE', 'ROUTE-TIME', 'CAPACITY', 'NAME', 'LOCATION', 'DISTRIBUTION', 'DEPOT', 'TIME-WINDOW'],
  sections: ['NODES', 'EDGES'],
};

export function readLiLim(file: TextFile, rounding: Rounding = 'none'): Instance {
  const [head, ...rows] = file.lines().map((line) => new Row(file, line));
  head.expectColumns(['vehicles', 'capacity', 'speed']);
  if (rows.length === 0) throw head.error('must be followed by the depot and the other nodes');
  const nodes = inOrder(rows);
  const orders = readOrders(nodes);
  const vehicles = Math.min(head.wholeNumber(0, 'the number of vehicles', 1), orders.length);
  return {
    nodeIds: nodes.map((_, node) => String(node)),
    legs: { points: nodes.map(({ values }) => [values[X], values[Y]]), rounding },
    // Some published files give 0 where they mean the usual 1.
    speed: head.amount(2, 'the speed') || 1,
    orders,
    fleet: fleetOf(vehicles, head.amount(1, 'the capacity'), nodes[0].interval(EARLIEST)),
  };
}

export function readSartoriBuriol(file: TextFile, maxVehicles: number): Instance {
  const keyed = new KeyedFile(file, SARTORI_BURIOL);
  if (keyed.has('TYPE')) keyed.choice('TYPE', ['PDPTW']);
  const size = keyed.number('SIZE').wholeNumber(0, 'SIZE', 1);
  const rows = keyed.rows('NODES');
  if (rows.length !== size) throw keyed.error('NODES', `must have ${size} rows, as SIZE says`, rows.length);
  const nodes = inOrder(rows);
  const orders = readOrders(nodes);

  const [opening, closing] = nodes[0].interval(EARLIEST);
  const horizon = keyed.has('ROUTE-TIME') ? keyed.number('ROUTE-TIME').amount(0, 'ROUTE-TIME') : closing;
  if (horizon < opening) throw keyed.error('ROUTE-TIME', `must not be before the depot opens, at ${opening}`, horizon);
  const capacity = keyed.number('CAPACITY').amount(0, 'CAPACITY');
  return {
    nodeIds: nodes.map((_, node) => String(node)),
    geocodes: nodes.map(({ values }) => ({ latitude: values[X], longitude: values[Y] })),
    legs: { matrix: keyed.amounts('EDGES', size * size, `${size} nodes`) },
    speed: 1,
    orders,
    fleet: fleetOf(Math.min(orders.length, maxVehicles), capacity, [opening, Math.min(closing, horizon)]),
  };
}

/** By id, which must run from 0, the depot, without gaps. */
function inOrder(rows: readonly Row[]): Row[] {
  const nodes = new Map<number, Row>();
  for (const row of rows) {
    const id = row.expectColumns(COLUMNS).wholeNumber(ID, `among ${rows.length} nodes, an id`, 0, rows.length - 1);
    const earlier = nodes.get(id);
    if (earlier) throw row.error(`node ${id} was already given on line ${earlier.line.number}`);
    nodes.set(id, row);
  }
  return rows.map((_, id) => nodes.get(id)!);
}

function readOrders(nodes: readonly Row[]): Order[] {
  if ([DEMAND, SERVICE, PICKUP, DELIVERY].some((column) => nodes[0].values[column] !== 0)) {
    throw nodes[0].error('the depot must have 0 for its demand, service, pickup and delivery');
  }
  const visit = (node: number): Visit => ({
    id: String(node),
    node,
    service: nodes[node].amount(SERVICE, 'the service time'),
    window: nodes[node].interval(EARLIEST),
  });
  const orders: Order[] = [];
  for (let node = 1; node < nodes.length; node++) {
    const partner = partnerOf(nodes, node);
    if (nodes[node].values[DELIVERY] === 0) continue;
    orders.push({
      pickup: visit(node),
      dropoff: visit(partner),
      load: nodes[node].amount(DEMAND, "a pickup's demand"),
    });
  }
  return orders;
}

function partnerOf(nodes: readonly Row[], node: number): number {
  const row = nodes[node];
  const isPickup = row.values[DELIVERY] !== 0;
  if (isPickup === (row.values[PICKUP] !== 0)) throw row.error('a node must name a pickup or a delivery, and not both');
  const [own, other] = isPickup ? [DELIVERY, PICKUP] : [PICKUP, DELIVERY];
  const partner = row.wholeNumber(own, `its ${COLUMNS[own]}`, 1, nodes.length - 1);
  const { values, line } = nodes[partner];
  const theirs = `node ${partner} on line ${line.number}`;
  if (values[other] !== node) throw row.error(`${theirs} must name this one as its ${COLUMNS[other]}`, values[other]);
  if (values[DEMAND] !== -row.values[DEMAND])
    throw row.error(`${theirs} must have the opposite demand`, values[DEMAND]);
  return partner;
}

function fleetOf(count: number, capacity: number, window: Interval): FleetVehicle[] {
  const fixedCost = Math.max(LEAST_VEHICLE_COST, 10 ** Math.ceil(Math.log10(window[1] - window[0])));
  return Array.from({ length: Math.max(1, count) }, () => ({ depot: 0, window, capacity, fixedCost, distanceCost: 1 }));
}
