// Shares nothing with the engine or the routing model: it works from the instance as the file gives it.
import type { FleetVehicle, Instance, Order, Rounding, Visit } from '../dist/formats/benchmarks/instance.js';

export interface Route {
  /** A position in the fleet. */
  readonly vehicle: number;
  /** Ids of visits, without the depot at either end. */
  readonly visits: readonly string[];
}

export interface Price {
  /** Distance and fixed costs, plus the prizes forgone. */
  readonly cost: number;
  /** How many orders that must be served are not. */
  readonly missing: number;
}

/** The first rule that a plan breaks. */
export class Breach extends Error {}

interface Stop extends Visit {
  readonly order: Order;
}

const ROUND: Readonly<Record<Rounding, (length: number) => number>> = {
  none: (length) => length,
  nearest: Math.round,
  down: Math.floor,
  up: Math.ceil,
  trunc1: (length) => Math.floor(10 * length) / 10,
  round3: (length) => Math.round(1000 * length) / 1000,
};

function passes(value: number, limit = Infinity): boolean {
  return value > limit + 1e-6 * Math.max(1, limit);
}

export class Checker {
  private readonly stops = new Map<string, Stop>();

  constructor(private readonly instance: Instance) {
    for (const order of instance.orders) {
      for (const visit of [order.pickup, order.dropoff]) if (visit) this.stops.set(visit.id, { ...visit, order });
    }
  }

  /** Throws a `Breach` if the plan cannot be driven. */
  price(plan: readonly Route[]): Price {
    const used = new Set<number>();
    const visited = new Set<string>();
    let cost = 0;
    for (const { vehicle, visits } of plan.filter((route) => route.visits.length > 0)) {
      if (!(vehicle in this.instance.fleet)) throw new Breach(`there is no vehicle ${vehicle + 1}`);
      if (used.has(vehicle)) throw new Breach(`vehicle ${vehicle + 1} has two routes`);
      used.add(vehicle);
      const stops = visits.map((id) => {
        const stop = this.stops.get(id);
        if (!stop) throw new Breach(`there is no stop ${id}`);
        if (visited.has(id)) throw new Breach(`stop ${id} is visited twice`);
        visited.add(id);
        return stop;
      });
      cost += this.priceRoute(vehicle, stops);
    }
    const unserved = this.instance.orders.filter(({ dropoff }) => !visited.has(dropoff.id));
    return {
      cost: unserved.reduce((sum, { prize = 0 }) => sum + prize, cost),
      missing: unserved.filter(({ prize }) => prize === undefined).length,
    };
  }

  private priceRoute(position: number, stops: readonly Stop[]): number {
    const vehicle = this.instance.fleet[position];
    const name = `vehicle ${position + 1}`;
    const barred = stops.find(({ order }) => order.vehicles?.includes(position) === false);
    if (barred) throw new Breach(`${name} may not serve stop ${barred.id}`);
    checkLoads(name, vehicle, stops);

    const calls = [...stops, { id: 'the depot', node: vehicle.depot, service: 0, window: vehicle.window }];
    const legs = calls.map(({ node }, index) => this.leg(calls[index - 1]?.node ?? vehicle.depot, node));
    const { speed } = this.instance;
    if (speed !== undefined)
      checkTimes(
        name,
        vehicle,
        calls,
        legs.map((length) => length / speed),
      );
    const distance = legs.reduce((sum, length) => sum + length, 0);
    if (passes(distance, vehicle.maxDistance)) throw new Breach(`${name} drives too far`);
    return vehicle.fixedCost + vehicle.distanceCost * distance;
  }

  private leg(from: number, to: number): number {
    const { legs, nodeIds } = this.instance;
    if (from === to) return 0;
    if ('matrix' in legs) return legs.matrix[from * nodeIds.length + to];
    const [[x0, y0], [x1, y1]] = [legs.points[from], legs.points[to]];
    return ROUND[legs.rounding](Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2));
  }
}

function checkLoads(name: string, vehicle: FleetVehicle, stops: readonly Stop[]): void {
  const aboard = new Set(stops.map(({ order }) => order).filter(({ pickup }) => !pickup));
  let load = [...aboard].reduce((sum, order) => sum + order.load, 0);
  if (passes(load, vehicle.capacity)) throw new Breach(`${name} sets off overloaded`);
  let hasLeft = false;
  for (const { id, node, order } of stops) {
    if (id === order.dropoff.id) {
      if (!aboard.delete(order)) throw new Breach(`${name} reaches stop ${id} without its goods`);
      load -= order.load;
    } else {
      if (vehicle.isSingleTrip && hasLeft) throw new Breach(`${name} may not reload`);
      aboard.add(order);
      load += order.load;
      if (passes(load, vehicle.capacity)) throw new Breach(`${name} is overloaded at stop ${id}`);
    }
    hasLeft ||= node !== vehicle.depot;
  }
  const [undelivered] = aboard;
  if (undelivered) throw new Breach(`${name} never delivers to stop ${undelivered.dropoff.id}`);
}

function checkTimes(name: string, vehicle: FleetVehicle, calls: readonly Visit[], drives: readonly number[]): void {
  const opening = vehicle.window?.[0] ?? 0;
  let clock = opening;
  let waited = 0;
  let affordableDelay = Infinity;
  calls.forEach(({ id, service, window: [earliest, latest] = [0, Infinity] }, index) => {
    clock += drives[index];
    waited += Math.max(0, earliest - clock);
    clock = Math.max(clock, earliest);
    if (passes(clock, latest)) throw new Breach(`${name} is late at ${index < calls.length - 1 ? 'stop ' : ''}${id}`);
    affordableDelay = Math.min(affordableDelay, waited + Math.max(0, latest - clock));
    clock += service;
  });
  // Setting off later shortens the day by as much waiting as it removes.
  const duration = clock - opening - Math.min(waited, affordableDelay);
  if (passes(duration, vehicle.maxDuration)) throw new Breach(`${name} is out too long`);
}
