import { expect, test } from 'vitest';
import { pathWeight, readField } from '../../src/engine/hubs.js';
import { customProfile } from '../../src/roads/profiles/custom.js';
import { snap } from '../../src/roads/query/snap.js';
import { METRES, SECONDS } from '../../src/roads/weight.js';
import { Random } from '../support/random.js';
import { seeds } from '../support/seeds.js';
import { roadsOf, sketch } from './support/sketch.js';

const PICTURE = 'a b c d\n\ne f g h\n\ni j k l\n\nm n o p';
const LINKS = 'ab bc cd ef fg gh ij jk kl mn no op ae ei im bf fj jn cg gk ko dh hl lp'.split(' ');
const U_TURN_SECONDS = 25;
const CAR = customProfile({ name: 'car', like: 'car', turnSeconds: 0, uTurnSeconds: U_TURN_SECONDS }, '');
const reversed = (arc: string) => arc[1] + arc[0];

/** An arc is two letters, and a restriction is the string of nodes that it passes. */
function randomTown(random: Random) {
  const links = random
    .some(LINKS, 0.85)
    .map((link) => ({ link, oneway: random.pick(['no', 'no', 'no', 'yes', '-1']), kmh: random.pick([24, 48, 96]) }));
  const seconds = new Map<string, number>();
  for (const { link, oneway, kmh } of links) {
    if (oneway !== '-1') seconds.set(link, 960 / kmh);
    if (oneway !== 'yes') seconds.set(reversed(link), 960 / kmh);
  }
  const exits = (node: string) => [...seconds.keys()].filter((arc) => arc[0] === node).map((arc) => arc[1]);
  const rules = Array.from({ length: 10 }, () => {
    let nodes = random.pick([...seconds.keys()]);
    for (let left = random.integer(1, 3); left > 0; left--)
      nodes += random.pick(exits(nodes.at(-1)!).filter((it) => !nodes.includes(it))) ?? '';
    return { nodes, isOnly: random.chance(0.25) };
  }).filter(({ nodes }) => nodes.length > 2);
  const bans = rules.map(({ nodes, isOnly }) => {
    const ways = nodes
      .slice(1)
      .split('')
      .map((node, i) => [nodes[i], node].sort().join(''));
    return [isOnly ? 'only_this' : 'no_entry', ...(ways.length === 2 ? [ways[0], nodes[1], ways[1]] : ways)].join(' ');
  });
  const ways = links.map(({ link, oneway, kmh }) => ({ [link]: { oneway, maxspeed: String(kmh) } }));
  return { ...sketch(PICTURE, ways, { bans }), links, seconds, exits, rules };
}

/** Dijkstra's method over the last four nodes driven. Gives the time to the start of each arc, from the end of `first`. */
function slowTimes({ links, seconds, exits, rules }: ReturnType<typeof randomTown>, first: string) {
  const isAllowed = (past: string, next: string) => {
    const here = past.at(-1)!;
    const meeting = links.filter(({ link }) => link.includes(here));
    const canTurnRound = meeting.length !== 2 || meeting.some(({ oneway }) => oneway !== 'no');
    if (next === past.at(-2) && !canTurnRound) return false;
    if (rules.some(({ nodes, isOnly }) => !isOnly && (past + next).endsWith(nodes))) return false;
    return [2, 3, 4].every((length) => {
      const begun = rules.filter(
        ({ nodes, isOnly }) => isOnly && length < nodes.length && past.endsWith(nodes.slice(0, length)),
      );
      return begun.length === 0 || begun.some(({ nodes }) => nodes[length] === next);
    });
  };
  const toStart = new Map<string, number>();
  const done = new Set<string>();
  for (const open = [{ past: first, time: 0 }]; open.length > 0; open.sort((a, b) => b.time - a.time)) {
    const { past, time } = open.pop()!;
    if (done.has(past)) continue;
    done.add(past);
    for (const next of exits(past.at(-1)!).filter((it) => isAllowed(past, it))) {
      const [arc, turned] = [past.at(-1) + next, time + (next === past.at(-2) ? U_TURN_SECONDS : 0)];
      toStart.set(arc, Math.min(turned, toStart.get(arc) ?? Infinity));
      open.push({ past: (past + next).slice(-4), time: turned + seconds.get(arc)! });
    }
  }
  return toStart;
}

test.each(seeds(40))(
  'on random town %d, tables and paths on demand equal a search that shares no code',
  async (seed) => {
    const random = new Random(seed);
    const town = randomTown(random);
    const roads = await roadsOf(town.data, [CAR], 1);
    const graph = roads.graph('car');
    const spots = Array.from({ length: 30 }, () => {
      const [{ link }, share] = [random.pick(town.links), random.integer(1, 4) / 5];
      const along = (axis: 'longitude' | 'latitude') =>
        town.at[link[0]][axis] * (1 - share) + town.at[link[1]][axis] * share;
      const position = { longitude: along('longitude'), latitude: along('latitude') };
      // Only the directions in the main part count.
      const sides = snap(graph, position, 1)?.anchors.map(({ edge }) => edge & 1) ?? [];
      return {
        position,
        arcs: sides.map((side) => (side ? { arc: reversed(link), share: 1 - share } : { arc: link, share })),
      };
    }).filter(({ arcs }) => arcs.length > 0);

    const sites = { profile: 'car', positions: spots.map(({ position }) => position) };
    const all = [...spots.keys()];
    const table = (await roads.table(sites, all, all, () => false))!;
    const { paths } = roads.paths(sites, () => false)!;
    for (const [from, { arcs }] of spots.entries()) {
      const starts = arcs.map((start) => ({
        ...start,
        whole: town.seconds.get(start.arc)!,
        times: slowTimes(town, start.arc),
      }));
      for (const [to, end] of spots.entries()) {
        const options = starts.flatMap(({ arc, share, whole, times }) =>
          end.arcs.map((last) =>
            last.arc === arc && last.share >= share
              ? (last.share - share) * whole
              : (1 - share) * whole + (times.get(last.arc) ?? Infinity) + last.share * town.seconds.get(last.arc)!,
          ),
        );
        const cell = from * spots.length + to;
        expect(table.seconds[cell], `${from} to ${to}`).toBeCloseTo(Math.min(...options), 1);
        const onDemand = [SECONDS, METRES].map((field) => Math.fround(readField(pathWeight(paths, from, to), field)));
        expect(onDemand).toEqual([table.seconds[cell], table.metres[cell]]);
      }
    }
  },
);
