/** Who does what, in which order. A vehicle appears at most once, and need not appear if it is idle. */
export type Plan = readonly PlannedRoute[];

export interface PlannedRoute {
  readonly vehicle: number;
  readonly tasks: readonly number[];
  /** Parallel to `tasks`: a compartment's index, or NONE. If absent, the evaluator finds an assignment. */
  readonly compartments?: readonly number[];
}

export type BreachKind =
  | 'tardy'
  | 'slack'
  | 'capacity'
  | 'duration'
  | 'waiting'
  | 'mixing'
  | 'compartment'
  | 'group-limit'
  | 'pairing'
  | 'precedence'
  | 'vehicle'
  | 'compartment-relation'
  | 'trip'
  | 'predecessor'
  | 'successor'
  | 'no-road';

/** A rule that a route breaks. `dimension`, `limit`, `value` and `otherTask` are NONE where they do not apply. */
export interface Breach {
  /** 0 is the shift start, 1 the first task, and the last the shift end. */
  readonly stop: number;
  readonly kind: BreachKind;
  readonly dimension: number;
  readonly limit: number;
  readonly value: number;
  /** The partner or neighbour involved. */
  readonly otherTask: number;
  /** Words for the user where the kind alone would mislead. */
  readonly note?: string;
}

/** One dimension along a route. Each array is by stop; the `leg` ones describe the leg that leads to the stop. */
export interface DimensionSchedule {
  /** The value on arrival, at the end of the leg. The leg begins at the previous stop's `end`. */
  readonly legEnd: number[];
  readonly legCost: number[];
  readonly start: number[];
  readonly end: number[];
  readonly cost: number[];
  readonly slack: number[];
  readonly slackCost: number[];
  readonly tardy: number[];
  readonly tardyCost: number[];
}

export interface TakenBreak {
  /** Its trigger's label. */
  readonly label: number;
  readonly dimension: number;
  /** Equal for a break at a stop. */
  readonly fromStop: number;
  readonly toStop: number;
  readonly start: number;
  readonly end: number;
  readonly cost: number;
}

/** A route as the evaluator sees it. Without tasks: two stops at the earliest start, and no cost. */
export interface RouteSchedule {
  readonly vehicle: number;
  readonly tasks: readonly number[];
  /** By stop, the two shift stops included. */
  readonly locations: readonly number[];
  /** Parallel to `tasks`: a compartment's index, or NONE. */
  readonly compartments: readonly number[];
  /** With the fixed cost. */
  readonly cost: number;
  readonly fixedCost: number;
  readonly dimensions: readonly DimensionSchedule[];
  readonly breaks: readonly TakenBreak[];
  readonly breaches: readonly Breach[];
  /** The problem's surcharges that it pays, as bits. */
  readonly surcharged: number;
}

export interface PlanSchedule {
  /** Routes, penalties, the shared cost and the problem's base cost together. */
  readonly cost: number;
  /** What the routes cost together beyond their own costs: for the longest, and for flat surcharges. */
  readonly sharedCost: number;
  /** The routes that have a task, in order of vehicle. */
  readonly routes: readonly RouteSchedule[];
  /** The jobs that pay their penalty. */
  readonly unserved: readonly number[];
}

/** One cause of a job's being left out: the smallest breach of its kind, and how many vehicles it stopped. */
export interface Reason extends Omit<Breach, 'stop' | 'kind'> {
  /** For `penalty`, the limit is the job's penalty and the value its cheapest insertion. */
  readonly kind: BreachKind | 'penalty';
  readonly count: number;
}

export interface Explanation {
  readonly job: number;
  /** No vehicle could do it even with nothing else to do, as opposed to its not fitting this plan. */
  readonly impossible: boolean;
  /** At least one. */
  readonly reasons: readonly Reason[];
}
