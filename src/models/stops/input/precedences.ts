import { NONE } from '../../../engine/problem.js';
import type { Place } from '../../place.js';
import { listed, quote } from '../../wording.js';
import type { Precedence } from '../model.js';
import type { Cast } from './cast.js';
import type { Top } from './fields/top.js';

const MOST_NAMED = 10;

interface Arc extends Precedence {
  readonly place: Place;
}

/** Each pair of stops once, however often the input links them. */
export function readPrecedences(top: Top, cast: Cast): Precedence[] {
  const stops = cast.stops.entries;
  const byPair = new Map<number, Arc>();
  const add = (earlier: number, later: number, isDirect: boolean, place: Place): void => {
    if (earlier === NONE || later === NONE) return;
    const pair = earlier * stops.length + later;
    if (earlier === later) place.error('must not link a stop to itself', stops[earlier].id);
    else if (isDirect || !byPair.has(pair)) byPair.set(pair, { earlier, later, isDirect, place });
  };
  for (let stop = 0; stop < cast.ordinaryCount; stop++) {
    const { precedes, succeeds } = stops[stop].draft;
    for (const link of precedes?.value ?? []) add(stop, cast.ordinaryStop(link), link.isDirect, link.place);
    for (const link of succeeds?.value ?? []) add(cast.ordinaryStop(link), stop, link.isDirect, link.place);
  }
  for (const { pick_up: pickUp, drop_off: dropOff } of top.precedences?.value ?? []) {
    const [earlier, later] = [pickUp, dropOff].map((it) => (it?.value ? cast.ordinaryStop(it.value) : NONE));
    if (dropOff) add(earlier, later, false, dropOff.place);
  }

  const arcs = [...byPair.values()];
  const nameOf = (stop: number): string => quote(stops[stop].id ?? '');
  checkNeighbours(arcs, nameOf);
  checkCycles(arcs, stops.length, nameOf);
  return arcs.map(({ earlier, later, isDirect }) => ({ earlier, later, isDirect }));
}

function checkNeighbours(arcs: readonly Arc[], nameOf: (stop: number) => string): void {
  for (const [side, other, noun] of [
    ['earlier', 'later', 'successor'],
    ['later', 'earlier', 'predecessor'],
  ] as const) {
    const neighbours = new Map<number, number>();
    for (const arc of arcs.filter(({ isDirect }) => isDirect)) {
      const first = neighbours.get(arc[side]);
      if (first === undefined) neighbours.set(arc[side], arc[other]);
      else
        arc.place.error(`gives ${nameOf(arc[side])} two direct ${noun}s, ${nameOf(first)} and ${nameOf(arc[other])}`);
    }
  }
}

/** A walk in depth, without recursion, since a chain may hold every stop. */
function checkCycles(arcs: readonly Arc[], stopCount: number, nameOf: (stop: number) => string): void {
  const untried = new Map<number, Arc[]>();
  for (const arc of arcs) if (!untried.get(arc.earlier)?.push(arc)) untried.set(arc.earlier, [arc]);
  const depthOf = new Int32Array(stopCount).fill(NONE);
  for (const first of untried.keys()) {
    const trail = [first];
    depthOf[first] = 0;
    while (trail.length > 0) {
      const arc = untried.get(trail.at(-1)!)?.pop();
      if (!arc) depthOf[trail.pop()!] = NONE;
      else if (depthOf[arc.later] === NONE) depthOf[arc.later] = trail.push(arc.later) - 1;
      else {
        const from = depthOf[arc.later];
        const names = listed(trail.slice(from, from + MOST_NAMED).map(nameOf), trail.length - from);
        arc.place.error(`closes a cycle, in which each stop must come before the next: ${names}`);
      }
    }
  }
}
