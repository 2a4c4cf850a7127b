/** The days on which a job is done, in order. */
export type Pattern = readonly number[];

/**
 * Makes a problem one of many days. A vehicle then stands for one day's route. A job that is served is done once on each
 * day of one of its patterns, so its tasks recur in a plan; one that is not pays its penalty once.
 *
 * Types that share their `dimensions` must share their overrides too. Such a problem has no commitments, bundles, rivals or costs that go by single tasks.
 */
export interface Calendar {
  readonly days: number;
  /** By job: at least one, and all of one length. */
  readonly patterns: readonly (readonly Pattern[])[];
  /** By vehicle type. */
  readonly duties: readonly Duty[];
  /** A route's workload is the sum of its legs and amounts on this dimension; for NONE, its number of tasks. */
  readonly workDimension: number;
  /** Their sum is a plan's balance. */
  readonly spreads: readonly Spread[];
  /** Penalties only rank plans by how much they serve, and are no part of the frontier's costs. */
  readonly hidesPenalties: boolean;
}

export interface Duty {
  readonly day: number;
  /** The search gives it no work. */
  readonly isOff: boolean;
  /** All of a job's visits have one owner. Each has at most one vehicle a day. NONE, for all types, if there is no such rule. */
  readonly owner: number;
}

/** The root mean square by which the cells' workloads miss their shares of the total, times a factor. */
export interface Spread {
  readonly factor: number;
  /** The weights are above 0. */
  readonly cells: readonly { readonly weight: number; readonly vehicles: readonly number[] }[];
}
