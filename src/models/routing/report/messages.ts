import type { BreachKind, Reason } from '../../../engine/plan.js';
import { NONE } from '../../../engine/problem.js';
import { figure, quote } from '../../wording.js';
import type { Catalogue } from '../catalogue.js';

type Facts = Omit<Reason, 'count'>;

interface Words {
  readonly dimension: string;
  readonly limit: string;
  readonly value: string;
  readonly other: string;
}

const PHRASES: Record<BreachKind, (words: Words, facts: Facts) => string> = {
  tardy: ({ dimension, limit, value }) => `a window on ${dimension} is missed by ${value}, where ${limit} is allowed`,
  slack: ({ dimension, limit, value }) =>
    `the wait for a window on ${dimension} is ${value}, where ${limit} is allowed`,
  capacity: ({ dimension, limit, value }, facts) =>
    facts.value < 0
      ? `${dimension} falls to ${value}, as more is unloaded than is on board`
      : `${dimension} reaches ${value}, where ${limit} is allowed`,
  duration: ({ limit, value }) => `the shift lasts ${value}, where maxDuration is ${limit}`,
  waiting: ({ limit, value }) => `the waits come to ${value}, where ${limit} is allowed`,
  mixing: () => 'goods that may not be mixed are on board together',
  compartment: ({ dimension, limit, value }, facts) =>
    facts.dimension === NONE
      ? 'the loads cannot be arranged in the compartments'
      : `${dimension} in a compartment comes to ${value}, against a bound of ${limit}`,
  'group-limit': ({ dimension, limit, value }) =>
    `the weighted sum of ${dimension} over a group of compartments is ${value}, where ${limit} is allowed`,
  pairing: ({ other }) => `the job's other task, ${other}, is not on the same vehicle`,
  precedence: () => 'the dropoff comes before its pickup',
  vehicle: () => "the job's vehicleRelations do not allow the vehicle",
  'compartment-relation': () => "the job's compartmentRelations are not met on the vehicle",
  trip: ({ other }) => `a task that must be first or last in its trip is not, because of ${other}`,
  predecessor: ({ other }) => `${other} comes directly before a task whose predecessors do not allow it`,
  successor: ({ other }) => `${other} comes directly after a task whose successors do not allow it`,
  'no-road': () => 'the route takes a forbidden leg',
};

/** For a rule that a route breaks. */
export function breachMessage(catalogue: Catalogue, facts: Facts): string {
  return `${facts.kind}: ${describe(catalogue, facts)}`;
}

/** For a job that was left out. */
export function reasonMessage(catalogue: Catalogue, facts: Facts, impossible: boolean): string {
  if (facts.kind === 'penalty') return breachMessage(catalogue, facts);
  const verdict = impossible ? 'no vehicle could ever do this job, even alone' : 'the job did not fit this plan';
  return `${facts.kind}: ${verdict}; at best, ${describe(catalogue, facts)}`;
}

function describe({ dimensions, tasks }: Catalogue, facts: Facts): string {
  if (facts.note !== undefined) return facts.note;
  const limit = figure(facts.limit);
  const value = figure(facts.value);
  if (facts.kind === 'penalty') {
    return facts.value >= facts.limit
      ? `the job fits, but doing it would cost ${value} and its penalty is only ${limit}`
      : `the job fits at a cost of ${value}, below its penalty of ${limit}, but the search ended before placing it`;
  }
  const dimension = facts.dimension === NONE ? 'a dimension' : quote(dimensions.ids[facts.dimension]);
  const other = facts.otherTask === NONE ? 'another task' : quote(tasks.ids[facts.otherTask]);
  return PHRASES[facts.kind]({ dimension, limit, value, other }, facts);
}
