import { remembered } from '../../../base/memo.js';
import type { Precedence, StopsModel } from '../model.js';

/** Stops that ride one vehicle, and are planned all or none. */
export interface Unit {
  /** In an order that keeps the precedences, with direct ones side by side where that can be. */
  readonly stops: readonly number[];
  /** No two are between the same stops. */
  readonly precedences: readonly Precedence[];
}

/** The units of the ordinary stops, in order of their first stop. */
export function findUnits({ stops, precedences, stopGroups }: StopsModel): Unit[] {
  const leaders = stops.map((_, stop) => stop);
  const leaderOf = (stop: number): number => {
    while (leaders[stop] !== stop) stop = leaders[stop] = leaders[leaders[stop]];
    return stop;
  };
  const join = (a: number, b: number): void => {
    const leader = leaderOf(a);
    leaders[leaderOf(b)] = leader;
  };
  for (const { earlier, later } of precedences) join(earlier, later);
  for (const group of stopGroups) for (const stop of group) join(group[0], stop);

  const units = new Map<number, { stops: number[]; precedences: Precedence[] }>();
  stops.forEach(({ isAlternate }, stop) => {
    if (!isAlternate) remembered(units, leaderOf(stop), () => ({ stops: [], precedences: [] })).stops.push(stop);
  });
  for (const link of distinct(precedences)) units.get(leaderOf(link.earlier))?.precedences.push(link);
  return [...units.values()].map((unit) => (unit.precedences.length === 0 ? unit : { ...unit, stops: inOrder(unit) }));
}

function distinct(precedences: readonly Precedence[]): Iterable<Precedence> {
  const links = new Map<string, Precedence>();
  for (const link of precedences) {
    const key = `${link.earlier} ${link.later}`;
    if (link.isDirect || !links.has(key)) links.set(key, link);
  }
  return links.values();
}

function inOrder({ stops, precedences }: Unit): number[] {
  const direct = precedences.filter(({ isDirect }) => isDirect);
  const nextOf = new Map(direct.map(({ earlier, later }) => [earlier, later]));
  const followers = new Set(nextOf.values());
  const chains = stops.filter((stop) => !followers.has(stop)).map((stop) => [stop]);
  for (const chain of chains) {
    for (let next = nextOf.get(chain[0]); next !== undefined; next = nextOf.get(next)) chain.push(next);
  }
  const ordered = sorted(chains, precedences);
  if (ordered.length === stops.length) return ordered;
  // Some stop must come between two that are to be adjacent, so the unit can never be planned.
  return sorted(
    stops.map((stop) => [stop]),
    precedences,
  );
}

/** The chains' stops, each chain after all that precede any part of it. Those on a cycle are missing. */
function sorted(chains: readonly number[][], precedences: readonly Precedence[]): number[] {
  const nodes = chains.map((stops) => ({ stops, waits: 0, next: [] as number[] }));
  const chainOf = new Map(chains.flatMap((stops, chain) => stops.map((stop) => [stop, chain] as const)));
  for (const { earlier, later } of precedences) {
    const [from, to] = [chainOf.get(earlier)!, chainOf.get(later)!];
    if (from === to) continue;
    nodes[from].next.push(to);
    nodes[to].waits++;
  }
  const ready = nodes.filter(({ waits }) => waits === 0);
  for (const { next } of ready) for (const chain of next) if (--nodes[chain].waits === 0) ready.push(nodes[chain]);
  return ready.flatMap(({ stops }) => stops);
}
