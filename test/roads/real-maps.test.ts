import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import FlatQueue from 'flatqueue';
import { describe, expect, test } from 'vitest';
import { addresses } from '../../bench/roads/addresses.js';
import { readField } from '../../src/engine/hubs.js';
import { prepareMap } from '../../src/roads/build/prepare.js';
import { MapSource } from '../../src/roads/map-source.js';
import { readOsm } from '../../src/roads/osm/read.js';
import { BUILT_IN_PROFILES } from '../../src/roads/profiles/profiles.js';
import type { RoadGraph } from '../../src/roads/query/graph.js';
import { PathFinder } from '../../src/roads/query/path-finder.js';
import { shapeOf } from '../../src/roads/query/shape.js';
import { snap, type Snap } from '../../src/roads/query/snap.js';
import { METRES, SECONDS } from '../../src/roads/weight.js';
import { fileOf } from './support/sketch.js';

const DATA = join(process.env.DRAY_BENCH_DATA ?? '../shared/data', 'osm');
const prepare = (path: string) => prepareMap(path, BUILT_IN_PROFILES.slice(0, 1));

/** Plain Dijkstra over the turns, with no hierarchy. Gives a function from a place to its weight. */
function dijkstra(graph: RoadGraph, from: Snap) {
  const { turns, edgeWeight } = graph.network;
  const toEdge = new Float64Array(edgeWeight.length).fill(Infinity);
  const isDone = new Uint8Array(turns.start.length);
  const queue = new FlatQueue<number>();
  const leave = (state: number, weight: number) => {
    for (let turn = turns.start[state]; turn < turns.start[state + 1]; turn++)
      queue.push(turns.other[turn], weight + turns.weight[turn]);
  };
  for (const anchor of from.anchors) leave(anchor.edge, -graph.passed(anchor));
  while (queue.length > 0) {
    const [weight, state] = [queue.peekValue()!, queue.pop()!];
    if (isDone[state]) continue;
    isDone[state] = 1;
    toEdge[graph.edgeOf(state)] = Math.min(weight, toEdge[graph.edgeOf(state)]);
    leave(state, weight);
  }
  return (to: Snap) => {
    const ahead = (last: any) =>
      from.anchors.filter(({ edge }) => edge === last.edge).map((it) => graph.passed(last) - graph.passed(it));
    return Math.min(
      ...to.anchors.flatMap((last) => [toEdge[last.edge] + graph.passed(last), ...ahead(last).filter((it) => it >= 0)]),
    );
  };
}

/** The file's own rules for cars, read without the importer. Nodes go by their coordinates. */
async function highwayCode(file: string) {
  const [spot, ways, relations] = [new Map<number, string>(), new Map<number, any>(), [] as any[]];
  await readOsm(join(DATA, file), {
    node: (id, x, y) => spot.set(id, `${x},${y}`),
    way: (id, nodes, tags) => (tags.has('highway') || tags.has('route')) && ways.set(id, { nodes, tags }),
    relation: (_, members, tags) =>
      tags.get('type') === 'restriction' && tags.has('restriction') && relations.push({ members, tags }),
  });
  const waysOfStep = new Map<string, number[]>();
  for (const [id, { nodes, tags }] of ways) {
    const isImplied = tags.get('junction') === 'roundabout' || tags.get('highway') === 'motorway';
    const oneway = tags.get('oneway') ?? (isImplied ? 'yes' : 'no');
    const allow = (a: number, b: number) => {
      const step = `${spot.get(a)} ${spot.get(b)}`;
      waysOfStep.set(step, [...(waysOfStep.get(step) ?? []), id]);
    };
    for (let i = 1; i < nodes.length; i++) {
      if (oneway !== '-1') allow(nodes[i - 1], nodes[i]);
      if (oneway !== 'yes') allow(nodes[i], nodes[i - 1]);
    }
  }
  const rules = relations.flatMap(({ members, tags }) => {
    const [from, via, to] = ['from', 'via', 'to'].map((role) => members.filter((member: any) => member.role === role));
    const isSound = [from, to].every((list) => list.length === 1 && ways.has(list[0].id)) && via.length > 0;
    if (!isSound || /motorcar/.test(tags.get('except') ?? '')) return [];
    return [{ from: from[0].id, to: to[0].id, via, kind: tags.get('restriction') }];
  });
  return { spot, ways, waysOfStep, rules };
}

function offences(
  { spot, ways, waysOfStep, rules }: Awaited<ReturnType<typeof highwayCode>>,
  shape: any[],
  met: Set<object>,
) {
  const nodes = shape
    .slice(1, -1)
    .map(({ longitude, latitude }) => `${Math.round(longitude * 1e7)},${Math.round(latitude * 1e7)}`);
  const steps = nodes.slice(1).map((node, i) => waysOfStep.get(`${nodes[i]} ${node}`) ?? []);
  const found = steps.flatMap((on, i) => (on.length === 0 ? [`no way from ${nodes[i]} to ${nodes[i + 1]}`] : []));
  const driven = new Set(steps.flat());
  for (const rule of rules.filter(({ from }) => driven.has(from))) {
    const { from, via, to, kind } = rule;
    const viaWays = via.filter(({ type }: any) => type === 'way').map(({ id }: any) => id);
    steps.forEach((on, i) => {
      if (!on.includes(from)) return;
      let next = i + 1;
      while (steps[next]?.some((way) => viaWays.includes(way))) next++;
      const isThrough =
        viaWays.length > 0
          ? viaWays.every((way: number) =>
              steps
                .slice(i + 1, next)
                .flat()
                .includes(way),
            )
          : nodes[next] === spot.get(via[0].id);
      const isJoined = ways.get(to).nodes.some((node: number) => spot.get(node) === nodes[next]);
      if (!isThrough || !isJoined || next >= steps.length) return;
      met.add(rule);
      const isTaken =
        steps[next].includes(to) && (from !== to || !kind.includes('u_turn') || nodes[next + 1] === nodes[i]);
      if (isTaken === kind.startsWith('no_')) found.push(`${kind} from way ${from} to way ${to}`);
    });
  }
  return found;
}

function metresOf(shape: any[]) {
  const step = (a: any, b: any) =>
    Math.hypot((a.longitude - b.longitude) * Math.cos((a.latitude * Math.PI) / 180), a.latitude - b.latitude);
  return shape.slice(1).reduce((sum, point, i) => sum + 111_194.9 * step(shape[i], point), 0);
}

/** As a share of what is allowed: 5%, or 15 m. */
async function missOf(path: string, from: number[], to: number[], metres: number) {
  const positions = [from, to].map(([latitude, longitude]) => ({ longitude, latitude }));
  const table = await new MapSource(await prepare(path), 500).table(
    { profile: 'car', positions },
    [0],
    [1],
    () => false,
  );
  return Math.abs(table!.metres[0] - metres) / Math.max(15, 0.05 * metres);
}

describe.skipIf(!existsSync(DATA))('on real maps', () => {
  test.each(['dublin.osm.pbf', 'malta-latest.osm.pbf'])(
    '3,000 paths in %s equal plain Dijkstra, and are legal',
    async (file) => {
      const [map, code] = await Promise.all([prepare(join(DATA, file)), highwayCode(file)]);
      const roads = new MapSource(map, 500);
      const graph = roads.graph('car');
      const positions = addresses(map, 100, 7);
      const [all, places] = [[...positions.keys()], positions.map((position) => snap(graph, position, 500)!)];
      const table = (await roads.table({ profile: 'car', positions }, all.slice(0, 30), all, () => false))!;
      const [faults, met] = [[] as string[], new Set<object>()];
      for (const [row, from] of places.slice(0, 30).entries()) {
        const weightTo = dijkstra(graph, from);
        for (const [column, to] of places.entries()) {
          const [weight, cell] = [weightTo(to), row * places.length + column];
          const path = new PathFinder(graph).find(from, to);
          const shape = shapeOf(graph, path, from.position, to.position);
          const expected = [SECONDS, METRES].map((field) => Math.fround(readField(weight, field)));
          expect([path.weight, table.seconds[cell], table.metres[cell]]).toEqual([weight, ...expected]);
          expect(Math.abs(metresOf(shape) - table.metres[cell])).toBeLessThan(1 + table.metres[cell] / 1000);
          faults.push(...offences(code, shape, met));
        }
      }
      expect([...new Set(faults)]).toEqual([]);
      expect(met.size).toBeGreaterThan(30);
    },
  );

  // The lengths are those that GraphHopper's own tests expect.
  test.each([
    ['andorra.osm.pbf', [42.56819, 1.603231], [42.571034, 1.520662], 17_708],
    ['andorra.osm.pbf', [42.529176, 1.571302], [42.571034, 1.520662], 11_408],
    ['monaco.osm.gz', [43.727687, 7.418737], [43.74958, 7.436566], 3588],
    ['monaco.osm.gz', [43.729445, 7.415063], [43.728856, 7.41472], 103],
    ['monaco.osm.gz', [43.728856, 7.41472], [43.729445, 7.415063], 320],
    ['moscow.osm.gz', [55.818536, 37.595848], [55.818702, 37.595564], 24],
    ['moscow.osm.gz', [55.818702, 37.595564], [55.818536, 37.595848], 1114],
    ['moscow.osm.gz', [55.813357, 37.5958585], [55.811042, 37.594689], 1044],
    ['moscow.osm.gz', [55.813159, 37.593884], [55.811278, 37.594217], 1048],
  ])('in %s, from %j to %j is about %d m', async (file, from, to, metres) => {
    expect(await missOf(join(DATA, file), from, to, metres)).toBeLessThanOrEqual(1);
  });

  // As mapped, cars can leave this route's first street but not enter it, so it is outside the main part.
  test("from Monaco's palace is about 2584 m, once a road crosses the square", async () => {
    const link =
      '<way id="1"><nd ref="25181659"/><nd ref="1074584565"/><tag k="highway" v="service"/><tag k="oneway" v="yes"/></way>';
    const xml = gunzipSync(readFileSync(join(DATA, 'monaco.osm.gz')))
      .toString()
      .replace('</osm>', `${link}</osm>`);
    expect(await missOf(fileOf(xml), [43.730729, 7.42135], [43.727697, 7.419199], 2584)).toBeLessThanOrEqual(1);
  });
});
