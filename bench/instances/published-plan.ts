import type { Instance } from '../../dist/formats/benchmarks/instance.js';
import type { TextFile } from '../../dist/formats/text.js';
import { Breach, Checker, type Route } from '../checker.js';
import { refusal } from '../refusal.js';
import { hasShipments } from './files.js';

const ADVICE = 'is --rounding right?';

/** The cost of a `.sol` file's routes. The cost that the file states may be scaled, so it serves only as a check. */
export function pricePublishedPlan(instance: Instance, file: TextFile): number {
  const plan = [...file.text.matchAll(/^\s*Route[^:\n]*:(.*)$/gim)].map(([, stops], vehicle): Route => ({
    vehicle,
    visits: visitsOf(instance, (stops.match(/\d+/g) ?? []).map(Number)),
  }));
  try {
    const { cost, missing } = new Checker(instance).price(plan);
    if (missing > 0) throw refusal(file.name, `leaves out ${missing} of the orders`);
    const stated = Number(/^\s*Cost\s*:?\s*([\d.]+)/im.exec(file.text)?.[1]);
    if (stated > 0 && !hasShipments(instance) && !agreeButForScale(cost, stated)) {
      throw refusal(file.name, `states a cost of ${stated}, but its routes cost ${cost}; ${ADVICE}`);
    }
    return cost;
  } catch (error) {
    throw error instanceof Breach ? refusal(file.name, `${error.message}; ${ADVICE}`) : error;
  }
}

function agreeButForScale(cost: number, stated: number): boolean {
  const scale = 10 ** Math.round(Math.log10(cost / stated));
  return Math.abs(cost / scale - stated) <= 0.01;
}

/** Stops count from 0. The depot within a route begins a new trip, and each trip first loads its orders. */
function visitsOf(instance: Instance, nodes: readonly number[]): string[] {
  const { nodeIds, orders, fleet } = instance;
  const idOf = (node: number): string => nodeIds[node] ?? String(node);
  if (hasShipments(instance) || !orders[0]?.pickup) return nodes.map(idOf);

  const trips: number[][] = [[]];
  for (const node of nodes) {
    if (node === fleet[0].depot) trips.push([]);
    else trips[trips.length - 1].push(node);
  }
  const loading = new Map(orders.map(({ pickup, dropoff }) => [dropoff.node, pickup?.id]));
  return trips.flatMap((trip) => [...trip.flatMap((node) => loading.get(node) ?? []), ...trip.map(idOf)]);
}
