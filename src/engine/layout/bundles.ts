import { constrainsNeighbours } from '../evaluate/rules/adjacency.js';
import { NONE, type Filter, type Job, type Problem } from '../problem.js';

/**
 * The order within each bundle. Tasks that must follow each other directly are tied into a block, which is placed as
 * one, and goes by its first task. The arrays are by node.
 */
export class Bundles {
  readonly exist: boolean;
  readonly hasTies: boolean;
  /** By job: its blocks, in order of depth. Empty if it is no bundle, or if no order keeps both its ties and its pairs. */
  readonly blocksOf: readonly (readonly number[])[];
  /** The node that must come next, or NONE. */
  readonly tiedTo: Int32Array;
  readonly blockOf: Int32Array;
  /** By block: those that must come before it and after it, and how many stand in the longest line before it. */
  readonly earlier: readonly number[][];
  readonly later: readonly number[][];
  readonly depth: Int32Array;
  /** By job. */
  private readonly isBundle: Uint8Array;

  constructor(private readonly problem: Problem) {
    const { jobs, tasks, vehicles } = problem;
    this.isBundle = Uint8Array.from(jobs, ({ order }) => +(order !== undefined));
    this.exist = this.isBundle.includes(1);
    const bundled = this.exist ? tasks.length : 0;
    this.tiedTo = new Int32Array(tasks.length + 2 * vehicles.length).fill(NONE);
    this.blockOf = Int32Array.from(tasks.keys());
    this.earlier = Array.from({ length: bundled }, () => []);
    this.later = Array.from({ length: bundled }, () => []);
    this.depth = new Int32Array(bundled);
    this.blocksOf = (this.exist ? jobs : []).map((job) => (job.order === undefined ? [] : this.arrange(job)));
    this.hasTies = this.tiedTo.some((node) => node !== NONE);
  }

  holds(job: number): boolean {
    return this.exist && this.isBundle[job] === 1;
  }

  /** Whether the task has rules on its neighbours that the ties do not keep. */
  needsNeighboursChecked(task: number): boolean {
    const details = this.problem.tasks[task];
    if (!this.hasTies || details.firstInTrip || details.lastInTrip) return constrainsNeighbours(details);
    const { predecessors, successors } = details;
    const keepsSuccessor =
      successors === undefined || (this.tiedTo[task] !== NONE && sole(successors) === this.tiedTo[task]);
    return !keepsSuccessor || (predecessors !== undefined && this.tiedTo[sole(predecessors)] !== task);
  }

  private arrange({ tasks, order = [] }: Job): number[] {
    const { tiedTo, blockOf } = this;
    const followers = new Set<number>();
    for (const [first, second] of order) {
      const isDirect =
        sole(this.problem.tasks[first].successors) === second ||
        sole(this.problem.tasks[second].predecessors) === first;
      if (!isDirect || tiedTo[first] !== NONE || followers.has(second)) continue;
      tiedTo[first] = second;
      followers.add(second);
    }
    const blocks = tasks.filter((task) => !followers.has(task));
    for (const block of blocks) for (let node = block; node !== NONE; node = tiedTo[node]) blockOf[node] = block;
    for (const [first, second] of order) {
      const [from, to] = [blockOf[first], blockOf[second]];
      if (from === to || this.later[from].includes(to)) continue;
      this.later[from].push(to);
      this.earlier[to].push(from);
    }
    return this.inOrderOfDepth(blocks);
  }

  private inOrderOfDepth(blocks: readonly number[]): number[] {
    const awaited = new Map(blocks.map((block) => [block, this.earlier[block].length]));
    const sorted = blocks.filter((block) => awaited.get(block) === 0);
    for (const block of sorted) {
      for (const next of this.later[block]) {
        this.depth[next] = this.depth[block] + 1;
        awaited.set(next, (awaited.get(next) ?? 0) - 1);
        if (awaited.get(next) === 0) sorted.push(next);
      }
    }
    return sorted.length === blocks.length ? sorted : [];
  }
}

/** The only member that a filter allows, or NONE. */
function sole(filter: Filter | undefined): number {
  return filter?.inclusive && filter.members.size === 1 ? [...filter.members][0] : NONE;
}
