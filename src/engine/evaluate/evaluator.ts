import type { DimensionSchedule, PlannedRoute, RouteSchedule } from '../plan.js';
import { NONE, type Problem } from '../problem.js';
import { Route } from './route.js';
import { AdjacencyRule, constrainsNeighbours } from './rules/adjacency.js';
import { CompartmentRule } from './rules/compartments.js';
import { DimensionRule, earliestStart } from './rules/dimension.js';
import { EligibilityRule } from './rules/eligibility.js';
import { MixingRule } from './rules/mixing.js';
import { PairingRule } from './rules/pairing.js';
import { PinRule } from './rules/pins.js';
import { ShortfallRule } from './rules/shortfall.js';
import { ShuttleRule } from './rules/shuttle.js';
import { SpreadRule } from './rules/spread.js';
import { SurchargeRule } from './rules/surcharge.js';
import { Verdict, type Details, type Rigour, type Rule } from './verdict.js';

/** The meaning of the model: what a route costs and which rules it breaks. */
export class Evaluator {
  /** The route under evaluation. */
  readonly route: Route;
  readonly verdict = new Verdict();
  readonly dimensionRules: readonly DimensionRule[];
  private readonly pairing: Rule;
  /** The rules that only some tasks bring to a route. */
  private readonly taskRules: readonly Rule[];
  readonly compartmentRule: Rule;
  private readonly rulesByType = new Map<number, readonly Rule[]>();

  constructor(readonly problem: Problem) {
    this.route = new Route(problem);
    this.dimensionRules = problem.dimensions.map((_, index) => new DimensionRule(this.route, index));
    this.pairing = new PairingRule(problem);
    this.taskRules = [
      ...(problem.tasks.some(constrainsNeighbours) ? [new AdjacencyRule()] : []),
      ...(problem.tasks.some(({ cargo }) => cargo !== undefined) ? [new MixingRule(problem)] : []),
      ...(problem.hasShuttles ? [new ShuttleRule()] : []),
    ];
    this.compartmentRule = new CompartmentRule(this.route);
  }

  /** The rules, beyond dimensions and compartments, that a type's routes can break even with every job whole and eligible. */
  extraRules(type: number): Rule[] {
    const { commitment } = this.problem.vehicleTypes[type];
    return [
      ...(commitment !== undefined && commitment.pinned.length > 1 ? [new PinRule(commitment.pinned)] : []),
      ...this.taskRules,
      ...this.wholeRouteRules(type),
    ];
  }

  /** Those of them that price a route as a whole, whatever is on it. */
  wholeRouteRules(type: number): Rule[] {
    const { surcharges = [], clustering, vehicleTypes } = this.problem;
    const { leastTasks } = vehicleTypes[type];
    return [
      ...surcharges.map((surcharge, index) => new SurchargeRule(surcharge, index, type)),
      ...(clustering?.cost ? [new SpreadRule(clustering)] : []),
      ...(leastTasks ? [new ShortfallRule(leastTasks)] : []),
    ];
  }

  /** Applies some rules to `route`. The verdict is overwritten by the next call. */
  apply(rules: readonly Rule[], rigour: Rigour, details?: Details): Verdict {
    const { route, verdict } = this;
    verdict.reset(rigour, details);
    for (let i = 0; i < rules.length && !(rigour !== 'full' && verdict.breaches.length > 0); i++)
      rules[i].check(route, verdict);
    return verdict;
  }

  /** Applies every rule. The cost includes the fixed cost. */
  judge(
    type: number,
    tasks: readonly number[],
    rigour: Rigour = 'full',
    compartments?: readonly number[],
    details?: Details,
  ): Verdict {
    this.route.set(this.problem.vehicleTypes[type], tasks, compartments);
    const verdict = this.apply(this.allRules(type), rigour, details);
    verdict.cost += this.route.type.fixedCost;
    return verdict;
  }

  schedule({ vehicle, tasks, compartments }: PlannedRoute): RouteSchedule {
    if (tasks.length === 0) return this.idleSchedule(vehicle);
    const { route, problem } = this;
    const details: Details = {
      dimensions: problem.dimensions.map(() => flatSchedule(tasks.length + 2, 0)),
      breaks: [],
      compartments: tasks.map(() => NONE),
    };
    const given = compartments?.length === 0 ? undefined : compartments;
    const { cost, breaches, surcharged } = this.judge(problem.vehicles[vehicle], tasks, 'full', given, details);
    return {
      ...details,
      vehicle,
      tasks,
      locations: Array.from(route.locations.subarray(0, route.last + 1)),
      cost,
      fixedCost: route.type.fixedCost,
      breaches: breaches.toSorted((a, b) => a.stop - b.stop),
      surcharged,
    };
  }

  /** The sum of a route's legs and amounts on one dimension: no waits, and no breaks. */
  amountOn(dimension: number, type: number, tasks: readonly number[]): number {
    const { route, verdict } = this;
    const { course } = this.dimensionRules[dimension];
    route.set(this.problem.vehicleTypes[type], tasks);
    course.read(route, verdict);
    let sum = 0;
    for (let stop = 0; stop <= route.last; stop++)
      sum += course.transit[stop] + course.locationAmount[stop] + course.taskAmount[stop];
    return sum;
  }

  idleSchedule(vehicle: number): RouteSchedule {
    const { route, problem } = this;
    route.set(problem.vehicleTypes[problem.vehicles[vehicle]], []);
    return {
      vehicle,
      tasks: [],
      locations: [route.locations[0], route.locations[1]],
      compartments: [],
      cost: 0,
      fixedCost: 0,
      dimensions: problem.dimensions.map((_, index) => flatSchedule(2, earliestStart(route, index))),
      breaks: [],
      breaches: [],
      surcharged: 0,
    };
  }

  private allRules(type: number): readonly Rule[] {
    let rules = this.rulesByType.get(type);
    if (rules === undefined) {
      // A compartment can be given even for a vehicle that has none.
      rules = [
        new EligibilityRule(type),
        this.pairing,
        ...this.dimensionRules,
        ...this.extraRules(type),
        this.compartmentRule,
      ];
      this.rulesByType.set(type, rules);
    }
    return rules;
  }
}

function flatSchedule(stops: number, value: number): DimensionSchedule {
  const filled = (content: number): number[] => Array<number>(stops).fill(content);
  return {
    legEnd: filled(value),
    legCost: filled(0),
    start: filled(value),
    end: filled(value),
    cost: filled(0),
    slack: filled(0),
    slackCost: filled(0),
    tardy: filled(0),
    tardyCost: filled(0),
  };
}
