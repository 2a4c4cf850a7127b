import { Random } from '../../dist/engine/random.js';
import { between } from '../models/city.js';
import type { OsmData, OsmNode, OsmWay } from './pbf-writer.js';

/** In degrees: from one town to the next, and from one street to the next. */
const TOWN_PITCH = 0.09;
const BLOCK = 0.0009;
/** Streets across a town. Most towns are near the least. */
const SIZE = { least: 7, most: 90, mean: 22 };
const MAIN_STREET_EVERY = 6;
const CHANCE = { sideStreet: 0.68, oneWay: 0.15, restriction: 0.04, lane: 0.4 };
/** By a row's or a column's number: the roads between its towns, and through them. */
const HIGHWAYS = [
  { every: 8, between: 'trunk', through: 'trunk' },
  { every: 2, between: 'primary', through: 'primary' },
  { every: 1, between: 'secondary', through: 'secondary' },
];
const COUNTRY_BENDS = 20;

interface Gates {
  readonly north: OsmNode;
  readonly east: OsmNode;
  readonly northEast: OsmNode;
}

/**
 * A made-up country of at least `nodeCount` nodes, a town at a time. Towns are uneven grids with gaps, one-way streets
 * and turn restrictions, and are joined by roads of three classes. `bends` is the mean number of nodes inside a street.
 */
export function* country(nodeCount: number, bends: number, seed: number): Generator<OsmData> {
  const builder = new CountryBuilder(new Random(seed), bends);
  const columns = Math.ceil(Math.sqrt(nodeCount / (SIZE.mean ** 2 * (1 + 1.5 * bends))));
  const gates: Gates[] = [];
  for (let town = 0; builder.nodeCount < nodeCount; town++) {
    const [row, column] = [Math.floor(town / columns), town % columns];
    const [west, southWest] = column > 0 ? [gates[town - 1], gates[town - columns - 1]] : [];
    gates.push(builder.addTown(row, column, { west, south: gates[town - columns], southWest }));
    yield builder.take();
  }
}

class CountryBuilder {
  nodeCount = 0;
  private lastId = 0;
  private data: OsmData = { nodes: [], ways: [], relations: [] };

  constructor(
    private readonly random: Random,
    private readonly bends: number,
  ) {}

  take(): OsmData {
    const { data } = this;
    this.data = { nodes: [], ways: [], relations: [] };
    return data;
  }

  addTown(row: number, column: number, near: Record<'west' | 'south' | 'southWest', Gates | undefined>): Gates {
    const { random } = this;
    const size = Math.min(SIZE.most, Math.floor(SIZE.least / (1 - random.next()) ** 0.6));
    const middle = size >> 1;
    const along = (town: number, street: number): number =>
      town * TOWN_PITCH + (street - middle + between(random, -0.3, 0.3)) * BLOCK;
    const grid = Array.from({ length: size }, (_, y) =>
      Array.from({ length: size }, (_, x) => this.node(20 + along(column, x), along(row, y))),
    );
    const [across, up] = [row, column].map((line) => HIGHWAYS.filter(({ every }) => line % every === 0)[0]);
    const street = (from: OsmNode | undefined, to: OsmNode, line: number, through: string): OsmWay | undefined => {
      const isMain = (line - middle) % MAIN_STREET_EVERY === 0;
      return from && this.street(from, to, line === middle ? through : isMain ? 'tertiary' : 'residential');
    };
    grid.forEach((line, y) => {
      line.forEach((node, x) => {
        const ways = [street(line[x - 1], node, y, across.through), street(grid[y - 1]?.[x], node, x, up.through)];
        this.perhapsRestrict(ways[0], node, ways[1]);
      });
    });
    if (near.west) this.way(near.west.east, grid[middle][0], COUNTRY_BENDS, { highway: across.between });
    if (near.south) this.way(near.south.north, grid[0][middle], COUNTRY_BENDS, { highway: up.between });
    if (near.southWest && random.chance(CHANCE.lane)) {
      this.way(near.southWest.northEast, grid[0][0], COUNTRY_BENDS, { highway: 'unclassified' });
    }
    return { north: grid[size - 1][middle], east: grid[middle][size - 1], northEast: grid[size - 1][size - 1] };
  }

  private street(from: OsmNode, to: OsmNode, highway: string): OsmWay | undefined {
    const { random } = this;
    const isSide = highway === 'residential';
    if (isSide && !random.chance(CHANCE.sideStreet)) return undefined;
    const oneway = isSide && random.chance(CHANCE.oneWay) ? ['yes', '-1'][random.below(2)] : 'no';
    return this.way(from, to, Math.round(2 * this.bends * random.next()), { highway, oneway });
  }

  private perhapsRestrict(from: OsmWay | undefined, via: OsmNode, to: OsmWay | undefined): void {
    if (!from || !to || !this.random.chance(CHANCE.restriction)) return;
    const members = [
      { type: 'way', id: from.id, role: 'from' },
      { type: 'node', id: via.id, role: 'via' },
      { type: 'way', id: to.id, role: 'to' },
    ] as const;
    this.data.relations.push({
      id: ++this.lastId,
      members,
      tags: { type: 'restriction', restriction: 'no_right_turn' },
    });
  }

  private way(from: OsmNode, to: OsmNode, bends: number, tags: OsmWay['tags']): OsmWay {
    const at = (axis: 'longitude' | 'latitude', bend: number): number =>
      from[axis] + ((to[axis] - from[axis]) * (bend + 1)) / (bends + 1) + between(this.random, -0.1, 0.1) * BLOCK;
    const inner = Array.from({ length: bends }, (_, bend) => this.node(at('longitude', bend), at('latitude', bend)));
    const way = { id: ++this.lastId, nodes: [from, ...inner, to].map(({ id }) => id), tags };
    this.data.ways.push(way);
    return way;
  }

  private node(longitude: number, latitude: number): OsmNode {
    const node = { id: ++this.nodeCount, longitude, latitude };
    this.data.nodes.push(node);
    return node;
  }
}
