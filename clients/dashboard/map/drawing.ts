import { SHAPE_DEGREES, unpack, type PlanView, type Route, type Scene } from '../contract.js';
import { callsOf, type Call } from '../plan/routes.js';
import { crsOf, distanceToLine, project, type Line } from './lines.js';

/** Positions are at zoom 0. */
export interface Spot {
  readonly x: number;
  readonly y: number;
}

export interface Leg {
  readonly route: Route;
  /** The last task before it, if there is one. */
  readonly after?: number;
  readonly line: Line;
  /** Whether it leads to or from a depot. */
  readonly isStem: boolean;
  /** Set if it is a street that is served, and not a leg at all. */
  readonly trip?: number;
}

export interface Dot extends Spot {
  readonly task: number;
  /** Both are absent for a stop that is left out. */
  readonly route?: Route;
  readonly call?: Call;
}

/** A plan as things on a map. */
export class Drawing {
  readonly routes: readonly { readonly route: Route; readonly legs: readonly Leg[]; readonly dots: readonly Dot[] }[];
  readonly leftOut: readonly Dot[];
  readonly depots: readonly Spot[];
  readonly dots: readonly Dot[];

  /** `spots` are those of the scene's sites. */
  constructor(scene: Scene, spots: readonly (Spot | undefined)[], plan: PlanView) {
    const depots = new Set<Spot>();
    this.routes = plan.routes.map((route) => {
      const calls = callsOf(scene, route);
      const [legs, dots]: [Leg[], Dot[]] = [[], []];
      calls.forEach((call, at) => {
        const [previous, spot] = [calls[at - 1] as Call | undefined, spots[call.visit.site]];
        if (!spot) return;
        if (call.number) dots.push({ ...spot, task: call.tasks[0], route, call });
        else depots.add(spot);
        const from = previous && spots[previous.visit.site];
        if (!from || from === spot || route.passes) return;
        const road = call.visit.shape ? project(crsOf(scene), unpack(call.visit.shape, SHAPE_DEGREES)) : [];
        const line = Float64Array.from([from.x, from.y, ...road, spot.x, spot.y]);
        legs.push({ route, after: previous.tasks.at(-1), line, isStem: !call.number || !previous.number });
      });
      return { route, legs: route.passes ? kerbsideLegs(scene, spots, route) : legs, dots };
    });
    this.leftOut = plan.leftOut.flatMap(({ task }) => {
      const spot = spots[scene.tasks[task].site];
      return spot && scene.tasks[task].kind !== 'loading' ? { ...spot, task } : [];
    });
    this.depots = [...depots];
    this.dots = [...this.routes.flatMap(({ dots }) => dots), ...this.leftOut];
  }

  /** The nearest within reach, and any others in the same place. */
  dotsAt({ x, y }: Spot, reach: number): Dot[] {
    const nearest = leastOf(this.dots, reach, (dot) => Math.hypot(dot.x - x, dot.y - y));
    return nearest ? this.dots.filter((dot) => dot.x === nearest.x && dot.y === nearest.y) : [];
  }

  legAt({ x, y }: Spot, reach: number, isWanted: (leg: Leg) => boolean = () => true): Leg | undefined {
    const legs = this.routes.flatMap((route) => route.legs.filter(isWanted));
    return leastOf(legs, reach, ({ line }) => distanceToLine(line, x, y));
  }
}

/** The streets that are served, and the driving between them. Lines keep to the road, as the stops stand beside it. */
function kerbsideLegs(scene: Scene, spots: readonly (Spot | undefined)[], route: Route): Leg[] {
  const { visits, passes = [] } = route;
  const lineOf = (shape: readonly number[]): Line => project(crsOf(scene), unpack(shape, SHAPE_DEGREES));
  const legs: Leg[] = [];
  let [at, after]: [number, number | undefined] = [1, undefined];
  const driveTo = (last: number): void => {
    for (; at <= last; at++) {
      const { shape } = visits[at];
      const [from, to] = [spots[visits[at - 1].site]!, spots[visits[at].site]!];
      legs.push({
        route,
        after,
        line: shape ? lineOf(shape) : Float64Array.of(from.x, from.y, to.x, to.y),
        isStem: false,
      });
    }
  };
  for (const { trip, first, last, shape } of passes) {
    driveTo(first);
    [at, after] = [last + 1, visits[last].task];
    legs.push({ route, after, line: lineOf(shape), isStem: false, trip });
  }
  driveTo(visits.length - 1);
  return legs;
}

export function spotsOf(scene: Scene): (Spot | undefined)[] {
  return scene.sites.map(({ point }) => {
    const [x, y] = point ? project(crsOf(scene), [point]) : [];
    return point && { x, y };
  });
}

function leastOf<Item>(items: readonly Item[], below: number, measure: (item: Item) => number): Item | undefined {
  let [best, least]: [Item | undefined, number] = [undefined, below];
  for (const item of items) {
    const size = measure(item);
    if (size < least) [best, least] = [item, size];
  }
  return best;
}
