import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { kerbsideRound } from '../../bench/models/streets.js';
import { Random } from '../../src/engine/random.js';
import { prepareMap } from '../../src/roads/build/prepare.js';
import { MapSource } from '../../src/roads/map-source.js';
import { fileOf, toXml } from '../roads/support/sketch.js';
import { Replay } from './replay.js';
import { at, bin, CAR, sequencesOf, solve, stream } from './support.js';

const DATA = join(process.env.DRAY_BENCH_DATA ?? '../shared/data', 'osm');
const SIDE = 5;

/** A crooked grid with gaps, one-way streets and bans, and a model on it. */
async function randomTown(seed: number, bins: number) {
  const random = new Random(seed);
  const pick = <T>(items: T[]) => items[random.below(items.length)];
  const nodes = Array.from({ length: SIDE ** 2 }, (_, i) => ({
    id: i + 1,
    ...at(150 * (i % SIDE) + 60 * random.next(), 150 * Math.floor(i / SIDE) + 60 * random.next()),
  }));
  const ways = nodes
    .flatMap(({ id }) => [
      ...(id % SIDE ? [[id, id + 1]] : []),
      ...(id + SIDE <= nodes.length ? [[id + SIDE, id]] : []),
    ])
    .filter(() => random.chance(0.8))
    .map((ends, i) => ({
      id: i + 1,
      nodes: ends,
      tags: {
        highway: 'tertiary',
        maxspeed: pick(['20', '50', '80']),
        oneway: pick(['no', 'no', 'no', 'no', 'no', 'yes', '-1']),
      },
    }));
  const relations = [1, 2, 3, 4, 5].map((id) => {
    const from = pick(ways);
    const via = pick(from.nodes);
    const members = [from, pick(ways.filter((it) => it.nodes.includes(via)))].map((way, i) => ({
      type: 'way',
      id: way.id,
      role: i ? 'to' : 'from',
    }));
    return {
      id,
      members: [...members, { type: 'node', id: via, role: 'via' }],
      tags: { type: 'restriction', restriction: 'no_entry' },
    };
  });
  const path = fileOf(toXml({ nodes, ways, relations } as any));
  const [yard, ...places] = [1, 2, 3].map(() => at(200 + 300 * random.next(), 200 + 300 * random.next()));
  const offloadSites = places.slice(random.below(2)).map((location, i) => ({
    id: `S${i}`,
    location: pick([location, yard]),
    fixedOffloadTime: pick([0, 3]),
    offloadTimePerQuantity: pick([0, 0.125]),
  }));
  const model = {
    configuration: {
      drivingSide: pick(['LEFT', 'RIGHT']),
      collectionSide: pick(['BOTH', 'DRIVINGSIDE_ONLY']),
      timeCoef: pick([1, 1.25]),
      timeCostCoef: pick([0, 1, 1, 0.37]),
      distanceCostCoef: pick([0, 1, 1, 2.9]),
    },
    collections: Array.from({ length: bins }, (_, i) =>
      bin(`c${i}`, 660 * random.next(), 660 * random.next(), {
        stopTime: pick([0, 0.5]),
        quantity: 1 + random.below(4),
        offloadSiteId: pick(offloadSites).id,
      }),
    ),
    offloadSites,
    vehicles: Array.from({ length: bins < 10 ? 1 : 1 + random.below(4) }, (_, i) => ({
      id: `V${i}`,
      startLocation: pick([yard, ...places]),
      endLocation: yard,
      startTime: 60,
      endTime: pick([75, 100, 1e6]),
      capacity: pick([6, 25, 1000]),
    })),
  };
  return { model, path, roads: new MapSource(await prepareMap(path, CAR), 500) };
}

async function expectSound(model: any, roads: MapSource, replay: Replay, options: object, isLeast: boolean) {
  const messages = await stream({ model, options: { minIntervalSeconds: 0, ...options } }, { roads });
  const final = messages.at(-1);
  const { cost, unserved } = replay.check(model, final, isLeast);
  expect(Math.abs(final.objective - cost)).toBeLessThanOrEqual(0.02 + 0.001 * cost);
  expect(final.infeasibilities.map(({ collectionId }: any) => collectionId)).toEqual(unserved);
  const parts = final.routes
    .flatMap(({ stops, interStops }: any) => [...stops, ...interStops])
    .flatMap(({ attributes }: any) => attributes);
  expect(parts.reduce((sum: number, it: any) => sum + it.cost, 0)).toBeCloseTo(final.objective, 6);
  const isNoWorse = ({ progress: a }: any, { progress: b }: any) =>
    (a.unservedJobs - b.unservedJobs || a.objective - b.objective) <= 1e-9;
  expect(messages.every((it, i) => i === 0 || isNoWorse(it, messages[i - 1]))).toBe(true);

  const routes = sequencesOf(final);
  const evaluation = await solve({ model, routes, solveType: 'Evaluate' }, { roads });
  expect([evaluation.objective, evaluation.infeasibilities.length]).toEqual([
    expect.closeTo(final.objective, 9),
    unserved.length,
  ]);
  const [resumed] = await stream({ model, routes, solveType: 'ReOptimise', options: { maxIterations: 0 } }, { roads });
  expect(isNoWorse(resumed, final)).toBe(true);
  return final;
}

test('plans of random towns are legal, cheapest between stops, and priced alike in every mode', async () => {
  const seen = { kerbs: 0, uTurns: 0, bans: 0, legs: 0 };
  for (let seed = 1; seed <= 40; seed++) {
    const { model, path, roads } = await randomTown(seed, 60);
    const replay = await Replay.of(path);
    await expectSound(model, roads, replay, { maxIterations: 400, threads: seed % 10 ? 1 : 2 }, true);
    for (const kind of Object.keys(seen) as (keyof typeof seen)[]) seen[kind] += replay.seen[kind];
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
});

function* orders(ids: string[]): Generator<string[]> {
  if (ids.length === 0) yield [];
  for (const id of ids) for (const rest of orders(ids.filter((other) => other !== id))) yield [id, ...rest];
}

test('with four streets, no order and no choice of offloads evaluates to less', async () => {
  let tried = 0;
  for (let seed = 101; tried < 6; seed++) {
    const { model, roads } = await randomTown(seed, 4);
    const best = await solve({ model }, { roads });
    if (best.passes.length < 4) continue;
    tried++;
    const siteOf = (id: string) => model.collections.find((it) => it.id === id)!.offloadSiteId;
    let least = Infinity;
    for (const order of orders(model.collections.map(({ id }) => id))) {
      for (let cuts = 0; cuts < 8; cuts++) {
        const collectionId = order.flatMap((id, i) => ((cuts >> i) & 1 ? [id, siteOf(id)] : id));
        const { objective, infeasibilities } = await solve(
          { model, routes: [{ vehicleId: 'V0', collectionId }], solveType: 'Evaluate' },
          { roads },
        );
        if (infeasibilities.length === 0) least = Math.min(least, objective);
      }
    }
    expect(best.objective).toBeCloseTo(least, 6);
  }
});

describe.skipIf(!existsSync(DATA))('on Dublin', () => {
  const path = join(DATA, 'dublin.osm.pbf');
  let town: Promise<[SharedArrayBuffer, Replay]> | undefined;

  test.each([
    ['DRIVINGSIDE_ONLY', 3000],
    ['BOTH', 2000],
  ])(
    '%s: each route is continuous and legal, passes the right kerbs, and keeps capacity and time',
    async (side, count) => {
      const [map, replay] = await (town ??= Promise.all([prepareMap(path, CAR), Replay.of(path)]));
      const model: any = kerbsideRound(map, count, side, 7);
      model.vehicles = Array.from({ length: 12 }, (_, i) => ({
        ...model.vehicles[0],
        id: `lorry-${i}`,
        capacity: 4000,
      }));
      const final = await expectSound(model, new MapSource(map, 500), replay, { maxIterations: 2000 }, false);
      expect([final.infeasibilities, final.segments.some(({ name }: any) => name === 'Griffith Avenue')]).toEqual([
        [],
        true,
      ]);
      expect([replay.seen.kerbs > 1000, replay.seen.uTurns > 100, replay.seen.bans > 20]).toEqual([true, true, true]);
    },
    120_000,
  );
});
