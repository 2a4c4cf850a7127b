import { withRoom } from '../../base/typed-arrays.js';
import { NONE } from '../../engine/problem.js';
import { metresAlong, TICKS_PER_DEGREE, type Points } from '../geometry.js';
import { packNames, type WayNames } from '../names.js';
import type { Member, Tags } from '../osm/elements.js';
import { readOsm } from '../osm/read.js';
import { isBarrier } from '../profiles/access.js';
import { secondsOf } from '../profiles/measures.js';
import { hasNoAddresses, passageOf } from '../profiles/passage.js';
import type { RoadProfile } from '../profiles/profiles.js';
import { restrictionOf, type Restriction } from '../profiles/restriction.js';

export const WayFlag = { local: 1, ferry: 2, shunned: 4 } as const;
/** A ferry's `duration` that implies a speed outside these, in km/h, is taken for a slip. */
const FERRY_KMH = { least: 0.5, most: 150 };

/** The ways that any profile can use. */
export interface Ways {
  readonly points: Points;
  /** A way's points are `wayStart[way]` up to `wayStart[way + 1]`. */
  readonly wayStart: Int32Array;
  /** By point: its node, which is where ways meet; NONE if the file lacks it. */
  readonly nodeAt: Int32Array;
  readonly nodeCount: number;
}

/** What those ways are to one profile. */
export interface Usage {
  readonly profile: RoadProfile;
  /** By way: km/h in each direction, or 0, and its `WayFlag`s. Zeros may follow the last. */
  forward: Float32Array;
  backward: Float32Array;
  flags: Uint8Array;
  readonly barriers: Set<number>;
  restrictions: Restriction[];
}

export interface Extract {
  readonly ways: Ways;
  readonly names: WayNames;
  readonly usages: readonly Usage[];
  /** How many ways name a node that the file lacks. They are cut there. */
  readonly brokenWays: number;
}

/** Reads the file twice, so that only the nodes of roads are ever held, and its elements may come in any order. */
export async function extractRoads(
  path: string,
  profiles: readonly RoadProfile[],
  onProgress: (stage: string, share: number) => void,
): Promise<Extract> {
  const found = new WayCollector(profiles);
  await readOsm(
    path,
    { way: (id, nodes, tags) => found.addWay(id, nodes, tags), relation: (_, ...rest) => found.addRelation(...rest) },
    (share) => onProgress('reading roads', share),
  );
  const nodes = new NodeCollector(found.nodeIds, found.usages);
  await readOsm(path, { node: (id, x, y, tags) => nodes.add(id, x, y, tags) }, (share) =>
    onProgress('reading positions', share),
  );
  return found.finish(nodes);
}

class WayCollector {
  readonly usages: readonly Usage[];
  /** By point. */
  readonly nodeIds: number[] = [];
  private readonly wayStart = [0];
  private readonly names: string[] = [];
  private readonly wayById = new Map<number, number>();
  private readonly crossingSeconds = new Map<number, number>();

  constructor(profiles: readonly RoadProfile[]) {
    this.usages = profiles.map((profile) => {
      return {
        profile,
        forward: new Float32Array(),
        backward: new Float32Array(),
        flags: new Uint8Array(),
        barriers: new Set(),
        restrictions: [],
      };
    });
  }

  addWay(id: number, nodes: readonly number[], tags: Tags): void {
    // Extracts that were joined together hold the ways on their border twice.
    if (!(tags.has('highway') || tags.has('route')) || this.wayById.has(id)) return;
    const passages = this.usages.map(({ profile }) => passageOf(profile, tags));
    if (passages.every((passage) => passage === undefined)) return;
    const seconds = passages.some((passage) => passage?.isFerry) ? secondsOf(tags.get('duration')) : undefined;
    const way = this.wayById.size;
    if (seconds !== undefined) this.crossingSeconds.set(way, seconds);
    this.wayById.set(id, way);
    this.names.push(tags.get('name') ?? '');
    nodes.forEach((node, i) => node !== nodes[i - 1] && this.nodeIds.push(node));
    this.wayStart.push(this.nodeIds.length);
    const shunned = hasNoAddresses(tags) ? WayFlag.shunned : 0;
    this.usages.forEach((usage, i) => {
      const { forward = 0, backward = 0, isLocal, isFerry } = passages[i] ?? {};
      usage.forward = withRoom(usage.forward, way + 1);
      usage.backward = withRoom(usage.backward, way + 1);
      usage.flags = withRoom(usage.flags, way + 1);
      usage.forward[way] = forward;
      usage.backward[way] = backward;
      usage.flags[way] = shunned | (isLocal ? WayFlag.local : 0) | (isFerry ? WayFlag.ferry : 0);
    });
  }

  addRelation(members: readonly Member[], tags: Tags): void {
    for (const { profile, restrictions } of this.usages) {
      const restriction = restrictionOf(profile, members, tags);
      if (restriction) restrictions.push(restriction);
    }
  }

  finish(nodes: NodeCollector): Extract {
    const wayStart = Int32Array.from(this.wayStart);
    const nodeAt = Int32Array.from(this.nodeIds, (id) => nodes.find(id));
    const points = { x: nodeAt.map((node) => nodes.x[node]), y: nodeAt.map((node) => nodes.y[node]) };
    const isBroken = (way: number): boolean => nodeAt.subarray(wayStart[way], wayStart[way + 1]).includes(NONE);
    for (const [way, seconds] of this.crossingSeconds) {
      if (!isBroken(way))
        this.setSpeed(way, (3.6 * metresAlong(points, wayStart[way], wayStart[way + 1] - 1)) / seconds);
    }
    const waysOf = (ids: readonly number[]): number[] => ids.map((id) => this.wayById.get(id) ?? NONE);
    for (const usage of this.usages) {
      usage.restrictions = usage.restrictions.map(({ kind, from, viaNode, viaWays, to }) => {
        const node = viaNode === undefined ? undefined : nodes.find(viaNode);
        return { kind, from: waysOf(from), viaNode: node, viaWays: waysOf(viaWays), to: waysOf(to) };
      });
    }
    return {
      ways: { points, wayStart, nodeAt, nodeCount: nodes.x.length },
      names: packNames(this.names, wayStart.slice()),
      usages: this.usages,
      brokenWays: [...this.wayById.values()].filter(isBroken).length,
    };
  }

  private setSpeed(way: number, kmh: number): void {
    if (kmh < FERRY_KMH.least || kmh > FERRY_KMH.most) return;
    for (const speeds of this.usages.flatMap(({ forward, backward }) => [forward, backward])) speeds[way] &&= kmh;
  }
}

class NodeCollector {
  /** By node. */
  readonly x: Int32Array;
  readonly y: Int32Array;
  private readonly ids: Float64Array;
  private readonly isFound: Uint8Array;

  constructor(
    wanted: readonly number[],
    private readonly usages: readonly Usage[],
  ) {
    this.ids = Float64Array.from(wanted)
      .sort()
      .filter((id, i, sorted) => i === 0 || id !== sorted[i - 1]);
    this.x = new Int32Array(this.ids.length);
    this.y = new Int32Array(this.ids.length);
    this.isFound = new Uint8Array(this.ids.length);
  }

  /** A node that is off the globe counts as missing. */
  add(id: number, x: number, y: number, tags: Tags): void {
    const node = this.indexOf(id);
    if (node === NONE || !(Math.abs(x) <= 180 * TICKS_PER_DEGREE && Math.abs(y) <= 90 * TICKS_PER_DEGREE)) return;
    this.x[node] = x;
    this.y[node] = y;
    this.isFound[node] = 1;
    if (tags.size === 0) return;
    for (const { profile, barriers } of this.usages) if (isBarrier(profile, tags)) barriers.add(node);
  }

  /** NONE unless it is on a road and in the file. */
  find(id: number): number {
    const node = this.indexOf(id);
    return node !== NONE && this.isFound[node] === 1 ? node : NONE;
  }

  private indexOf(id: number): number {
    const { ids } = this;
    let low = 0;
    for (let high = ids.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (ids[middle] < id) low = middle + 1;
      else high = middle;
    }
    return low < ids.length && ids[low] === id ? low : NONE;
  }
}
