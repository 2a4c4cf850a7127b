import type { Problem, VehicleType } from '../problem.js';
import { layeredTransit } from '../transit.js';
import type { Route } from './route.js';

/** Two sums of legs that differ by less than this share are the same but for rounding. */
const TIE = 1e-12;

/** The best way from a route's start to one stop, in one direction. */
interface Way {
  readonly location: number;
  readonly cost: number;
  readonly time: number;
  readonly previous: Way | undefined;
}

export function hasDirections({ tasks }: Problem): boolean {
  return tasks.some(({ otherLocation }) => otherLocation !== undefined);
}

/** Gives each of a route's tasks the location that makes its legs cheapest and, among those, quickest. */
export function chooseDirections({ problem, type, tasks, locations, last }: Route): void {
  let ways: Way[] = [{ location: locations[0], cost: 0, time: 0, previous: undefined }];
  const reach = (location: number): Way => bestOf(ways.map((way) => extend(problem, type, way, location)));
  for (let stop = 1; stop < last; stop++) {
    const { location, otherLocation } = problem.tasks[tasks[stop]];
    ways = otherLocation === undefined ? [reach(location)] : [reach(location), reach(otherLocation)];
  }
  const lastTask = bestOf(ways);
  let way: Way | undefined = type.end ? reach(type.end.location) : { ...lastTask, previous: lastTask };
  for (let stop = last; way !== undefined; way = way.previous) locations[stop--] = way.location;
}

function extend({ dimensions }: Problem, type: VehicleType, previous: Way, location: number): Way {
  let { cost, time } = previous;
  type.dimensions.forEach(({ layers, transitCost }, d) => {
    const transit = layeredTransit(layers, previous.location, location) || 0;
    cost += transit * transitCost;
    if (dimensions[d].kind === 'time') time += transit;
  });
  return { location, cost, time, previous };
}

function bestOf([first, second = first]: readonly Way[]): Way {
  const isTie = Math.abs(first.cost - second.cost) <= TIE * first.cost;
  return (isTie ? second.time < first.time : second.cost < first.cost) ? second : first;
}
