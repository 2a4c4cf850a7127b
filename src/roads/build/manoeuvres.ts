import { reverseOf, segmentOf } from '../network.js';
import type { Restriction } from '../profiles/restriction.js';
import type { Streets } from './streets.js';

/** A run of edges, from the one before a restriction's `via` to the one after it. */
export type Manoeuvre = readonly number[];

/** Via ways that branch so much are a mapper's mistake. */
const MOST_STEPS = 1000;
/** The angle that each word stands for. */
const ANGLES = Object.entries({ left: 90, right: -90, straight: 0, u_turn: 180 });

/** The manoeuvres that a restriction names. None if its members do not join up, or cannot be driven that way. */
export function manoeuvresOf(restriction: Restriction, streets: Streets): Manoeuvre[] {
  return restriction.from.flatMap((from) =>
    restriction.to.flatMap((to) => {
      const found = streets.edgesOfWay(from).flatMap((edge) => follow(edge, to, restriction, streets));
      return likeliest(found, restriction.kind, streets);
    }),
  );
}

function follow(first: number, to: number, { viaNode, viaWays }: Restriction, streets: Streets): Manoeuvre[] {
  const wayOf = (edge: number): number => streets.wayOf[segmentOf(edge)];
  if (viaWays.length === 0) {
    const exits = streets.headOf(first) === viaNode ? [...streets.after(first)] : [];
    return exits.filter((edge) => wayOf(edge) === to).map((edge) => [first, edge]);
  }
  const found: Manoeuvre[] = [];
  const pending = [[first]];
  for (let steps = 0, run; (run = pending.pop()) !== undefined && steps < MOST_STEPS; steps++) {
    const driven = run.slice(1).map(wayOf);
    const isThrough = viaWays.every((way) => driven.includes(way));
    for (const edge of streets.after(run[run.length - 1])) {
      if (isThrough && wayOf(edge) === to) found.push([...run, edge]);
      else if (viaWays.includes(wayOf(edge)) && !run.includes(edge) && !run.includes(reverseOf(edge))) {
        pending.push([...run, edge]);
      }
    }
  }
  return found;
}

/** Mappers should split ways at the `via`. Where one runs through it, the restriction's name tells which turn is meant. */
function likeliest(found: readonly Manoeuvre[], kind: string, streets: Streets): readonly Manoeuvre[] {
  const wanted = ANGLES.find(([word]) => kind.includes(word))?.[1];
  if (found.length < 2 || wanted === undefined) return found;
  const misses = found.map((run) => {
    const angle = run.slice(1).reduce((sum, edge, i) => sum + streets.angle(run[i], edge), 0);
    return Math.acos(Math.cos(((angle - wanted) * Math.PI) / 180));
  });
  // Two turns may fit: left off a through road, from either direction, into another through road.
  const tolerated = Math.max(Math.min(...misses), Math.PI / 4);
  return found.filter((_, i) => misses[i] <= tolerated);
}
