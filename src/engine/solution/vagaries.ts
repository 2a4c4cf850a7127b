import { setupTime } from '../evaluate/dimension/course.js';
import { transitInTraffic } from '../evaluate/dimension/traffic.js';
import type { Layout } from '../layout/layout.js';
import { hasUnlistedTimeRule } from '../layout/task-times.js';
import { NONE, type Task } from '../problem.js';
import type { Chains } from './chains.js';
import type { Tour } from './tour.js';

/** What a forecast follows besides windows and breaks: traffic, setups and early arrivals. */
export class Vagaries {
  readonly exist: boolean;
  /** Of the tour last walked: the price of all three, and of the last alone. */
  cost = 0;
  earlyCost = 0;
  /** By node: how much longer than its least the leg to it takes. */
  readonly holdUp: Float64Array;
  /** By node, from there to the next wait: what early arrivals cost, and how much less for each unit of delay. */
  private readonly earlyAhead: Float64Array;
  private readonly earlyPriceAhead: Float64Array;
  private readonly waits: Uint8Array;
  /** By node; undefined for the two ends of a tour. */
  private readonly tasks: readonly (Task | undefined)[];

  constructor(
    private readonly layout: Layout,
    private readonly chains: Chains,
  ) {
    const { tasks, vehicleTypes } = layout.problem;
    this.exist =
      tasks.some(hasUnlistedTimeRule) || vehicleTypes.some((it) => it.dimensions[layout.times.dimension]?.traffic);
    const nodes = this.exist ? chains.next.length : 0;
    this.holdUp = new Float64Array(nodes);
    this.earlyAhead = new Float64Array(nodes);
    this.earlyPriceAhead = new Float64Array(nodes);
    this.waits = new Uint8Array(nodes);
    this.tasks = Array.from({ length: nodes }, (_, node) => tasks.at(node));
  }

  /** How much longer than its least a leg takes when it is begun then. */
  holdUpOn(tour: Tour, from: number, to: number, departure: number): number {
    const { traffic } = tour.profile.type.dimensions[this.layout.times.dimension];
    if (traffic === undefined) return 0;
    const { place } = this.chains;
    const { locations } = this.layout.places;
    if (locations[place[from]] === NONE || locations[place[to]] === NONE) return 0;
    const times = this.layout.timesOf(tour);
    const least = (times.between(place[from], place[to]) - times.call(place[from], place[to])) * tour.timeRate;
    return transitInTraffic(traffic, locations[place[from]], locations[place[to]], departure) - least;
  }

  setupAfter(tour: Tour, from: number, node: number): number {
    const setup = this.tasks[node]?.setup;
    const isNeeded = setup !== undefined && setup.group !== this.tasks[from]?.setup?.group;
    return isNeeded ? setupTime(setup.quantity, tour.serviceCoef) : 0;
  }

  priceOf({ profile }: Tour, holdUp: number, setup: number): number {
    const { transitCost, taskCost } = profile.type.dimensions[this.layout.times.dimension];
    return holdUp * transitCost + setup * taskCost;
  }

  earlyCostAt(node: number, arrival: number): number {
    const earliness = this.tasks[node]?.earliness;
    return earliness === undefined ? 0 : earliness.cost * Math.max(0, earliness.target - arrival);
  }

  /** About what it saves to reach a node that much later. */
  savedByDelay(node: number, delay: number): number {
    return delay > 0 ? Math.min(this.earlyAhead[node], delay * this.earlyPriceAhead[node]) : 0;
  }

  /** Notes one stop of a walk. */
  pass(tour: Tour, node: number, holdUp: number, arrival: number, waits: boolean, setup: number): void {
    const early = this.earlyCostAt(node, arrival);
    this.holdUp[node] = holdUp;
    this.earlyAhead[node] = early;
    this.earlyPriceAhead[node] = early > 0 ? (this.tasks[node]?.earliness?.cost ?? 0) : 0;
    this.waits[node] = +waits;
    this.earlyCost += early;
    this.cost += early + this.priceOf(tour, holdUp, setup);
  }

  /** After a walk. */
  carryBack(tour: Tour): void {
    const { previous } = this.chains;
    for (let to = tour.end, node = previous[to]; node !== tour.start; to = node, node = previous[to]) {
      if (this.waits[node] === 1) continue;
      this.earlyAhead[node] += this.earlyAhead[to];
      this.earlyPriceAhead[node] += this.earlyPriceAhead[to];
    }
  }
}
