import FlatQueue from 'flatqueue';
import { Referee } from '../../../engine/evaluate/referee.js';
import { bestAttempt } from '../../../engine/explain/attempt.js';
import { Sketch } from '../../../engine/explain/sketch.js';
import { Layout } from '../../../engine/layout/layout.js';
import type { Plan } from '../../../engine/plan.js';
import type { Problem } from '../../../engine/problem.js';
import { Random } from '../../../engine/random.js';
import { clusterOf, type Cluster } from './cluster.js';
import { clusterFilters, clusterOrders, type ClusterFilter, type ClusterRules, type ClusterTurn } from './parts.js';

/** So many of a job's most promising positions are judged. */
const POSITIONS = 8;

export interface Load {
  readonly cluster: Cluster;
  readonly jobs: readonly number[];
}

/** It is plain data, so that it can be sent to another thread. */
export interface Commission {
  readonly problem: Problem;
  readonly vehicleIds: readonly string[];
  readonly loads: readonly Load[];
  /** A vehicle is done with once so many further clusters have not fitted. */
  readonly depth: number;
  readonly seed: number;
}

interface Pass {
  /** The loads that no vehicle has yet. */
  readonly waiting: Set<Load>;
  readonly random: () => number;
  readonly filter: ClusterFilter;
  readonly shouldStop: () => boolean;
}

/** Fills one vehicle after another with clusters. */
export class Filler {
  private readonly layout: Layout;

  constructor(
    private readonly commission: Commission,
    private readonly rules: ClusterRules = {},
  ) {
    this.layout = new Layout(new Referee(commission.problem));
  }

  /** Each route stays within a square of that many metres. If it is stopped, it gives the routes so far. */
  fill(side: number, shouldStop: () => boolean): Plan {
    const { loads, vehicleIds, seed } = this.commission;
    const generator = new Random(seed);
    const random = (): number => generator.next();
    const square = [clusterFilters.maxWidth(side), clusterFilters.maxHeight(side)];
    const filter = clusterFilters.and(...square, this.rules.filter ?? (() => true));
    const pass = { waiting: new Set(loads), random, filter, shouldStop };
    const lots = vehicleIds.map(random);
    return [...vehicleIds.keys()]
      .sort((a, b) => lots[a] - lots[b])
      .map((vehicle) => ({ vehicle, tasks: this.fillVehicle(vehicle, pass) }))
      .filter(({ tasks }) => tasks.length > 0);
  }

  private fillVehicle(vehicle: number, { waiting, random, filter, shouldStop }: Pass): readonly number[] {
    const { firstOrder = clusterOrders.random, nextOrder = clusterOrders.nearest } = this.rules;
    const { vehicleIds, depth } = this.commission;
    const refused = new Set<Load>();
    const queue = new FlatQueue<Load>();
    let turn: ClusterTurn = { vehicleId: vehicleIds[vehicle], route: undefined, random };
    let tasks: readonly number[] = [];
    let failures = 0;
    const rank = (order: typeof firstOrder): void => {
      queue.clear();
      for (const load of waiting) if (!refused.has(load)) queue.push(load, order(load.cluster, turn));
    };

    if (!shouldStop()) rank(firstOrder);
    while (queue.length > 0 && failures < depth && !shouldStop()) {
      const load = queue.pop()!;
      const route = clusterOf([...(turn.route?.stops ?? []), ...load.cluster.stops]);
      if (!filter(route, load.cluster, turn)) continue;
      const longer = this.withJobs(vehicle, tasks, load.jobs);
      if (longer) {
        [tasks, turn] = [longer, { ...turn, route }];
        waiting.delete(load);
        rank(nextOrder);
      } else if (turn.route) {
        refused.add(load);
        failures++;
      }
    }
    return tasks;
  }

  /** Undefined unless all of them fit. */
  private withJobs(vehicle: number, tasks: readonly number[], jobs: readonly number[]): readonly number[] | undefined {
    const { layout } = this;
    const profile = layout.profiles[layout.problem.vehicles[vehicle]];
    for (const job of jobs) {
      const candidate = { sketch: new Sketch(layout, profile, tasks), cost: 0, vehicles: 1 };
      const attempt = bestAttempt(layout, candidate, job, POSITIONS, Infinity, Infinity);
      if (attempt.breaches.length > 0 || attempt.tasks === tasks) return undefined;
      tasks = attempt.tasks;
    }
    return tasks;
  }
}
