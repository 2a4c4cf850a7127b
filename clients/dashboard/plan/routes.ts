// What can be read off a route.
import type { Route, Scene, Visit } from '../contract.js';

/** A visit as a driver would count it: all the loadings in a row at one depot are one. */
export interface Call {
  readonly name: string;
  /** Counted from 1, for a stop proper. */
  readonly number?: number;
  readonly tasks: readonly number[];
  /** From the first arrival to the last departure. */
  readonly visit: Visit;
}

const callsByRoute = new WeakMap<Route, readonly Call[]>();

export function callsOf(scene: Scene, route: Route): readonly Call[] {
  if (!callsByRoute.has(route)) callsByRoute.set(route, findCalls(scene, route));
  return callsByRoute.get(route)!;
}

function findCalls({ tasks }: Scene, { visits }: Route): Call[] {
  const isLoading = (visit: Visit | undefined): boolean =>
    visit?.task !== undefined && tasks[visit.task].kind === 'loading';
  const calls: Call[] = [];
  for (let at = 0, number = 0; at < visits.length; at++) {
    const visit = visits[at];
    if (visit.task === undefined) {
      calls.push({ name: at === 0 ? 'Start' : 'End', tasks: [], visit });
    } else if (tasks[visit.task].kind === 'offload') {
      calls.push({ name: `Offload at ${tasks[visit.task].name}`, tasks: [], visit });
    } else if (!isLoading(visit)) {
      calls.push({ name: tasks[visit.task].name, number: ++number, tasks: [visit.task], visit });
    } else {
      const group = [visit];
      while (isLoading(visits[at + 1]) && visits[at + 1].site === visit.site) group.push(visits[++at]);
      const { departure, loads } = visits[at];
      const late = group.reduce((most, it) => Math.max(most, it.late ?? 0), 0);
      calls.push({
        name: `Load ${group.length} ${group.length === 1 ? 'order' : 'orders'}`,
        tasks: group.map(({ task }) => task!),
        visit: { ...visit, departure, loads, late, faults: [...new Set(group.flatMap(({ faults = [] }) => faults))] },
      });
    }
  }
  return calls;
}

export function stopsOn(scene: Scene, route: Route): Call[] {
  return callsOf(scene, route).filter(({ number }) => number !== undefined);
}

/** The rules that it breaks anywhere. */
export function faultsOn(route: Route): string[] {
  return [...route.faults, ...route.visits.flatMap(({ faults = [] }) => faults)];
}

export function lengthOf({ visits }: Route): number {
  return visits.at(-1)!.distance ?? 0;
}

export function spanOf({ visits }: Route): readonly [start: number, end: number] {
  return [visits[0].start ?? 0, visits.at(-1)!.departure ?? 0];
}
