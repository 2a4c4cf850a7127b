import { remembered } from '../../base/memo.js';
import { Commitments } from '../commitments.js';
import { hasDirections } from '../evaluate/directions.js';
import type { Referee } from '../evaluate/referee.js';
import { lacksCompartments } from '../evaluate/rules/eligibility.js';
import type { Rigour } from '../evaluate/verdict.js';
import { allows, NONE, type Problem } from '../problem.js';
import { Bundles } from './bundles.js';
import { Days } from './days.js';
import { findDepots, type Depot } from './depots.js';
import { JobLoads } from './job-loads.js';
import { LeastCosts } from './least-costs.js';
import { LegLibrary } from './leg-library.js';
import type { Legs } from './legs.js';
import { Neighbours } from './neighbours.js';
import { Places } from './places.js';
import { Profile, stopCost } from './profile.js';
import { TaskTimes } from './task-times.js';
import type { TransitTable } from './transits.js';
import { mostOf, Variants } from './variants.js';
import { WindowTable } from './window-table.js';

const NEIGHBOURS = 64;
const LARGEST_CARRIER_TABLE = 1_000_000;
/** Up to this many visits, and windows and breaks, there is time to price every trial exactly. */
const FEW_VISITS = 16;
const FEW_TIME_RULES = 160;

/**
 * A problem as flat tables for the search. They capture the basic rules exactly and relax the rest, so what they
 * forbid is infeasible, and only routes with something rich on them need the evaluator.
 *
 * A node is a task's number. The pickups of a depot's jobs are not visited, and their numbers serve as its reloads.
 */
export class Layout {
  readonly problem: Problem;
  readonly commitments: Commitments;
  readonly days: Days;
  readonly places: Places;
  readonly times: TaskTimes;
  readonly windows: WindowTable;
  readonly loads: JobLoads;
  readonly bundles: Bundles;
  readonly depots: readonly Depot[];
  readonly profiles: readonly Profile[];
  readonly tables: readonly TransitTable[];
  /** The legs by which nearness is judged. */
  readonly proximity: Legs;
  readonly neighbours: Neighbours;
  readonly leastCosts: LeastCosts;
  /** The nodes that stand for a job, in order. */
  readonly visits: Int32Array;

  /** By node. Reloads and locked tasks have no job. */
  readonly placeOf: Int32Array;
  readonly jobOf: Int32Array;
  /** By node: its place in its second direction; `placeOf` if it has just one. */
  readonly otherPlaceOf: Int32Array;
  readonly isRich: Uint8Array;
  /** By node: the depot of a reload, or of a dropoff loaded there; else NONE. */
  readonly depotOf: Int32Array;

  /** By node: the next of the same job, or NONE. */
  readonly sibling: Int32Array;

  /** By job: its first nodes. The second is NONE but for a general pair or a bundle. */
  readonly firstNode: Int32Array;
  readonly secondNode: Int32Array;
  /** By job: the pickup that a reload stands in for, or NONE. */
  readonly depotPickup: Int32Array;
  /** By job; Infinity for one that is tied to a vehicle. */
  readonly penalty: Float64Array;
  readonly isMovable: Uint8Array;

  /** Time can make a route infeasible or dearer, beyond what its legs cost. */
  readonly isTimed: boolean;
  /** How long a route lasts matters. */
  readonly tracksDuration: boolean;
  /** A further stop can make a route cheaper, by filling a wait that costs more than driving or working. */
  readonly waitingPays: boolean;
  /** Some cost or rule goes by the whole set of a route's tasks. */
  readonly hasPremiums: boolean;
  /** Loads only rise or only fall along a trip, so its total is all that matters. */
  readonly hasFlatLoads: boolean;
  /** Totals tell by how much a trip is overloaded, and the evaluator is never asked, which would refuse it. */
  readonly canPriceOverloads: boolean;
  /** A stretch of a trip can be turned round without changing its cost or breaking a basic rule. */
  readonly isReversible: boolean;
  /** Some task has a choice of direction. */
  readonly hasDirections: boolean;
  /** Each trip serves one depot, and leaves the vehicle empty. */
  readonly hasShuttles: boolean;
  /** Some job's goods may be on board from the start of a route. */
  readonly hasPreloads: boolean;
  /** How rich routes are priced. A rough search also goes by forecasts in choosing which places to try. */
  readonly rigour: Rigour;
  /** Some job cannot go on some type. */
  readonly isRestricted: boolean;

  /** By job and type: `mayCarry`, unless the table would be too large. */
  private readonly carriers: Uint8Array;
  /** The legs of every type, if all have the same. */
  private readonly soleCosts: Legs | undefined;
  private readonly soleTimes: Legs | undefined;
  /** A cache of `visitCost`, with a few slots to each job. */
  private readonly visitCostSlots: number;
  /** By type: a number that it shares with those on which jobs' own amounts cost the same. */
  readonly tariffOf: Int32Array;
  private readonly visitCostType: Int32Array;
  private readonly visitCosts: Float64Array;

  /** `tables` are those of a layout of the same problem. */
  constructor(
    readonly referee: Referee,
    tables: readonly TransitTable[] = [],
  ) {
    const problem = (this.problem = referee.problem);
    const { tasks, jobs } = problem;
    const variants = new Variants(problem);
    this.commitments = new Commitments(problem);
    const days = (this.days = new Days(problem));
    this.places = new Places(problem);
    this.times = new TaskTimes(problem, variants);
    this.windows = new WindowTable(problem, this.times);
    this.loads = new JobLoads(problem, variants, this.commitments);
    this.bundles = new Bundles(problem);
    this.depots = findDepots(problem, this.times, this.loads, this.commitments);

    this.placeOf = Int32Array.from(tasks, ({ location }) => this.places.of(location));
    this.hasDirections = hasDirections(problem);
    this.hasShuttles = problem.hasShuttles === true;
    this.otherPlaceOf = this.hasDirections
      ? Int32Array.from(tasks, ({ location, otherLocation }) => this.places.of(otherLocation ?? location))
      : this.placeOf;
    this.jobOf = new Int32Array(tasks.length).fill(NONE);
    this.depotOf = new Int32Array(tasks.length).fill(NONE);
    this.isRich = new Uint8Array(tasks.length);
    this.sibling = new Int32Array(tasks.length).fill(NONE);
    this.firstNode = new Int32Array(jobs.length).fill(NONE);
    this.secondNode = new Int32Array(jobs.length).fill(NONE);
    this.depotPickup = new Int32Array(jobs.length).fill(NONE);
    this.penalty = Float64Array.from(jobs, ({ penalty }, job) =>
      this.commitments.typeOf[job] === NONE ? penalty : Infinity,
    );
    this.isMovable = Uint8Array.from(jobs, (_, job) => (this.commitments.isMovable(job) ? 1 : 0));
    this.depots.forEach((depot, index) => {
      for (const job of depot.jobs) for (const task of jobs[job].tasks) this.depotOf[task] = index;
    });
    for (let job = 0; job < jobs.length; job++) this.addNodes(job);
    this.visits = Int32Array.from(tasks.keys()).filter((node) => this.jobOf[node] !== NONE);

    const tariffs = new Map<unknown, number>();
    this.tariffOf = Int32Array.from(problem.vehicleTypes, (type, index) =>
      remembered(tariffs, days.exist ? type.dimensions : index, () => tariffs.size),
    );
    this.visitCostSlots = Math.min(8, tariffs.size);
    this.visitCostType = new Int32Array(jobs.length * this.visitCostSlots).fill(NONE);
    this.visitCosts = new Float64Array(jobs.length * this.visitCostSlots);

    const library = new LegLibrary(problem, this.places, tables);
    const sources = {
      ...this.replayedDimensions(variants),
      referee,
      days,
      library,
      places: this.places,
      times: this.times,
      windows: this.windows,
      loads: this.loads,
    };
    this.profiles = problem.vehicleTypes.map((_, type) => new Profile(type, sources));
    this.tables = library.tables();
    const [{ costs, times }] = this.profiles;
    this.soleCosts = this.profiles.every((it) => it.costs === costs) ? costs : undefined;
    this.soleTimes = this.profiles.every((it) => it.times === times) ? times : undefined;
    const hasLength = ({ transits }: Legs): boolean => transits.terms.some(({ weight }) => weight > 0);
    const allLegs = [...this.profiles.map(({ costs }) => costs), ...this.profiles.map(({ times }) => times)];
    this.proximity = allLegs.find(hasLength) ?? allLegs[0];
    const ownVisits = this.visits.filter((node) => node < days.tasks);
    this.neighbours = new Neighbours(
      ownVisits,
      this.placeOf,
      this.otherPlaceOf,
      this.proximity,
      this.places,
      NEIGHBOURS,
      days.tasks,
    );
    this.leastCosts = new LeastCosts(this);

    const waits = this.times.open.some((open) => open > 0) || this.profiles.some(({ end }) => end.open > 0);
    this.tracksDuration = this.profiles.some((it) => it.maxDuration < Infinity || (waits && it.waitPrice > 0));
    this.waitingPays = this.profiles.some(({ type, waitPrice }) => {
      const time = type.dimensions[this.times.dimension];
      return waitPrice > 0 && waitPrice > Math.min(time.transitCost, time.taskCost);
    });
    this.hasPremiums = problem.clustering !== undefined || this.profiles.some(({ isPricedWhole }) => isPricedWhole);
    this.isTimed =
      this.tracksDuration ||
      this.times.close.some((close) => close < Infinity) ||
      this.profiles.some(({ end }) => end.close < Infinity);
    this.hasFlatLoads =
      this.depots.length === 0
        ? this.loads.floors.length === 0 && this.loads.dimensions.every((_, k) => this.isFlat(k))
        : this.hasShuttles || this.visits.every((node) => this.depotOf[node] === 0);
    this.canPriceOverloads =
      this.hasFlatLoads &&
      this.loads.dimensions.length > 0 &&
      !this.isRich.includes(1) &&
      !this.profiles.some((it) => it.isRich);
    this.isReversible =
      !this.isTimed &&
      !this.hasDirections &&
      this.hasFlatLoads &&
      this.secondNode.every((node) => node === NONE) &&
      this.profiles.every(({ costs }) => costs.isSymmetric);
    const triggers = mostOf(
      problem.vehicleTypes,
      (type) => type.dimensions[this.times.dimension]?.triggers.length ?? 0,
    );
    this.rigour =
      ownVisits.length > FEW_VISITS ||
      (this.windows.start.length * days.tasks) / tasks.length + triggers > FEW_TIME_RULES
        ? 'rough'
        : 'hasty';
    this.hasPreloads = this.visits.some(
      (node) => this.depotOf[node] === NONE && this.secondNode[this.jobOf[node]] === NONE,
    );
    this.isRestricted = jobs.some((it, job) => it.vehicleTypes ?? it.compartments ?? this.penalty[job] === Infinity);
    const types = this.profiles.length;
    this.carriers = new Uint8Array(
      this.isRestricted && days.jobs * types <= LARGEST_CARRIER_TABLE ? days.jobs * types : 0,
    );
    for (let at = 0; at < this.carriers.length; at++) {
      this.carriers[at] = +this.isCarrier(this.profiles[at % types], Math.floor(at / types));
    }
  }

  /** For hot loops: the same as `vehicle.costs`, but a constant where it can be. */
  costsOf(vehicle: { readonly costs: Legs }): Legs {
    return this.soleCosts ?? vehicle.costs;
  }

  timesOf(vehicle: { readonly times: Legs }): Legs {
    return this.soleTimes ?? vehicle.times;
  }

  mayCarry(profile: Profile, job: number): boolean {
    const { carriers, days } = this;
    if (days.exist && days.dayOf[job] !== profile.day) return false;
    return carriers.length > 0
      ? carriers[days.jobOf(job) * this.profiles.length + profile.index] === 1
      : this.isCarrier(profile, job);
  }

  /** The price of a job's own amounts, wherever on the route it goes. */
  visitCost({ type, index: own }: Profile, job: number): number {
    const index = this.tariffOf[own];
    const at = job * this.visitCostSlots + (index % this.visitCostSlots);
    if (this.visitCostType[at] !== index) {
      const costOf = (task: number): number =>
        stopCost(type, type.taskOverrides.get(task) ?? this.problem.tasks[task].demands);
      this.visitCostType[at] = index;
      this.visitCosts[at] = this.problem.jobs[job].tasks.reduce((sum, task) => sum + costOf(task), 0);
    }
    return this.visitCosts[at];
  }

  private isCarrier(profile: Profile, job: number): boolean {
    const tiedTo = this.commitments.typeOf[job];
    if (tiedTo !== NONE) return tiedTo === profile.index;
    const details = this.problem.jobs[job];
    return allows(details.vehicleTypes, profile.index) && !lacksCompartments(details, profile.type);
  }

  private addNodes(job: number): void {
    const { tasks } = this.problem.jobs[job];
    const atDepot = this.depotOf[tasks[0]] !== NONE;
    const nodes = atDepot ? tasks.slice(1) : this.commitments.openTasks(job);
    const isRich = (task: number): boolean =>
      this.times.isInexact[task] === 1 ||
      this.bundles.needsNeighboursChecked(task) ||
      this.problem.tasks[task].cargo !== undefined;
    const isJobRich = this.loads.isInexact[job] === 1 || tasks.some(isRich);
    if (atDepot) this.depotPickup[job] = tasks[0];
    // The two pinned tasks of a torn job are on different routes, and are never moved together.
    if (this.commitments.isTorn[job] === 0) {
      this.secondNode[job] = nodes[1] ?? NONE;
      for (let i = 1; i < nodes.length; i++) this.sibling[nodes[i - 1]] = nodes[i];
    }
    this.firstNode[job] = nodes[0] ?? NONE;
    for (const node of nodes) {
      this.jobOf[node] = job;
      // How late it may be is then for the referee to say.
      if (this.referee.isLenient(this.commitments.typeOf[job])) this.times.close[node] = Infinity;
      this.isRich[node] = +isJobRich;
    }
  }

  private replayedDimensions(variants: Variants): { alwaysReplayed: Set<number>; sometimesReplayed: Set<number> } {
    const { dimensions, tasks, locations } = this.problem;
    const hasWindows = (d: number): boolean =>
      tasks.some((_, task) => variants.demands(task, d).some(({ windows }) => windows.length > 0)) ||
      locations.some((_, at) =>
        variants.calls(at, d).some((it) => it.arrivalWindows.length + it.departureWindows.length > 0),
      );
    const windowed = [...dimensions.keys()].filter((d) => d !== this.times.dimension && hasWindows(d));
    const sometimesReplayed = new Set(this.loads.inexactDimensions);
    if (this.times.isInexact.includes(1)) sometimesReplayed.add(this.times.dimension);
    return { alwaysReplayed: new Set([...this.loads.untracked, ...windowed]), sometimesReplayed };
  }

  private isFlat(k: number): boolean {
    const { amount, isCollected, width } = this.loads;
    const loaded = [...this.firstNode.keys()].filter(
      (job) => this.firstNode[job] !== NONE && amount[job * width + k] > 0,
    );
    const isAlike = (job: number): boolean => isCollected[job * width + k] === isCollected[loaded[0] * width + k];
    return loaded.every((job) => this.secondNode[job] === NONE && isAlike(job));
  }
}
