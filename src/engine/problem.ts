import type { Calendar } from './calendar/calendar.js';

/**
 * A routing problem in numbers alone: every reference is an index. It is plain data, so that it can be sent to
 * another thread, and it is trusted: a model validates its input before compiling it to this.
 */
export interface Problem {
  readonly dimensions: readonly Dimension[];
  readonly locations: readonly Location[];
  readonly tasks: readonly Task[];
  readonly jobs: readonly Job[];
  readonly vehicleTypes: readonly VehicleType[];
  /** The type of each vehicle. Vehicles of one type are interchangeable in every respect. */
  readonly vehicles: readonly number[];
  /** On the time dimension: no vehicle sets off for a task that is not locked before this. 0 for no such rule. */
  readonly now: number;
  /** Added to every plan's cost. It may be negative. */
  readonly baseCost?: number;
  /** What each task on the route that has the most of them costs. */
  readonly longestRouteCost?: number;
  /** At most `MOST_SURCHARGES`. */
  readonly surcharges?: readonly Surcharge[];
  readonly clustering?: Clustering;
  readonly calendar?: Calendar;
  /** A vehicle loads only when it is empty, and then at one location. Every job is a plain pickup and its dropoff. */
  readonly hasShuttles?: boolean;
}

/** Which of them a route pays is noted as bits. */
export const MOST_SURCHARGES = 30;

/** A load that may pass a vehicle's limit, or fall below zero, and is paid for where it is over. */
export interface Surcharge {
  /** By task: what it adds to the load. */
  readonly quantities: readonly number[];
  /** By type. */
  readonly startLoads: readonly number[];
  readonly limits: readonly number[];
  readonly unitCost: number;
  /** Whether the excess is summed over all stops, the two shift stops included, or counts only at the end. */
  readonly isSummed: boolean;
  /** Paid once by a plan that has any excess. */
  readonly flatCost: number;
}

/** Keeps each route's tasks near its centre: the mean of their longitudes and of their latitudes. */
export interface Clustering {
  readonly globe: GreatCircleMetric;
  /** Of each task's distance from that centre, squared, in square kilometres. */
  readonly cost: number;
  /** A job joins a route that has tasks only if no other route's centre is nearer to it at that moment. */
  readonly isEnforced: boolean;
}

/** Stands for an absent task, dimension or compartment. */
export const NONE = -1;

export interface Dimension {
  /** At most one is `time`. */
  readonly kind: 'time' | 'distance' | 'capacity';
  /** How far a vehicle's capacity may be exceeded. */
  readonly overloadMax: number;
  /** The earliest start of any window on this dimension, or 0. The tolerance of a bound is measured from here. */
  readonly origin: number;
  /** Its values are doubles, not 32-bit floats, so its limits are kept a thousand times more closely. */
  readonly isPrecise?: boolean;
  /** Nothing is on board at the start but the shift start's own quantity, whatever lone tasks unload. */
  readonly hasNoPreload?: boolean;
}

/** The limits have the dimension's filled in already. The prices are the window's own, without the vehicle's. */
export interface Window {
  readonly start: number;
  readonly end: number;
  readonly slackMax: number;
  readonly tardyMax: number;
  readonly slackCost: number;
  readonly tardyCost: number;
}

/** What a task or a shift stop does to one dimension. The quantity is before the vehicle's `taskCoef`. */
export interface Demand {
  readonly quantity: number;
  readonly windows: readonly Window[];
}

/** What calling at a location does to one dimension. The quantity is before the vehicle's `locationCoef`. */
export interface Call {
  readonly quantity: number;
  readonly arrivalWindows: readonly Window[];
  readonly departureWindows: readonly Window[];
}

export interface Location {
  /** By dimension. */
  readonly calls: readonly Call[];
  /** Legs from and to it are free. No metric may hold it. */
  readonly isNowhere?: boolean;
}

/** Allows only its members if inclusive, otherwise all but them. */
export interface Filter {
  readonly inclusive: boolean;
  readonly members: ReadonlySet<number>;
}

export function allows(filter: Filter | undefined, member: number): boolean {
  return filter === undefined || filter.members.has(member) === filter.inclusive;
}

export interface Task {
  readonly job: number;
  readonly location: number;
  /**
   * It can be done in either direction, and this location stands for the second. A route takes those that make its legs
   * cheapest, and then quickest. Neither location may have a call, nor a leg that is forbidden.
   */
  readonly otherLocation?: number;
  readonly isPickup: boolean;
  /** By dimension. */
  readonly demands: readonly Demand[];
  readonly firstInTrip: boolean;
  readonly lastInTrip: boolean;
  /** The tasks that may stand directly before and after this one. */
  readonly predecessors: Filter | undefined;
  readonly successors: Filter | undefined;
  /** Further time, unless the task before is of the same group. It is scaled by `taskCoef` and then rounded down. */
  readonly setup?: { readonly group: number; readonly quantity: number };
  /** The price of each unit of time by which the vehicle arrives before the target. It does not wait. */
  readonly earliness?: { readonly target: number; readonly cost: number };
  readonly cargo?: readonly Cargo[];
}

/** Of each kind, goods of only one name may be on board at a time. A positive quantity loads them. */
export interface Cargo {
  readonly kind: number;
  readonly name: number;
  readonly quantity: number;
}

export interface Job {
  /** One task, a pickup and then its dropoff, or a bundle's in an order that keeps `order`. All ride one vehicle. */
  readonly tasks: readonly number[];
  /** Makes the job a bundle, of two tasks or more. They may come in any order but for these pairs: earlier, later. None may be locked. */
  readonly order?: readonly (readonly [number, number])[];
  /** Jobs that some rule keeps from being served along with this one. The search then tries one in place of another. */
  readonly rivals?: readonly number[];
  readonly penalty: number;
  readonly vehicleTypes: Filter | undefined;
  /** Over `Compartment.index`. */
  readonly compartments: Filter | undefined;
}

export interface ShiftStop {
  readonly location: number;
  /** By dimension. */
  readonly demands: readonly Demand[];
}

export interface VehicleType {
  readonly start: ShiftStop;
  /** Undefined for an open route. */
  readonly end: ShiftStop | undefined;
  /** It may be negative, as long as a whole route's cost is not. */
  readonly fixedCost: number;
  /** Infinity for no limit. */
  readonly maxDuration: number;
  /** A limit on the sum of a route's waits. The vehicle must have one fixed start time. */
  readonly maxWaiting?: number;
  /** A route with fewer tasks pays the cost times the square of the shortfall. */
  readonly leastTasks?: { readonly count: number; readonly cost: number };
  readonly dimensions: readonly VehicleDimension[];
  /** By task: the demands that replace the task's own on this type. */
  readonly taskOverrides: ReadonlyMap<number, readonly Demand[]>;
  /** By location: the calls that replace the location's own on this type. */
  readonly locationOverrides: ReadonlyMap<number, readonly Call[]>;
  readonly compartments: CompartmentSet | undefined;
  /** A type with a commitment has exactly one vehicle. */
  readonly commitment: Commitment | undefined;
}

export interface VehicleDimension {
  /** A later layer overwrites the pairs that it holds. */
  readonly layers: readonly Layer[];
  readonly taskCoef: number;
  readonly locationCoef: number;
  /** Infinity for no limit. */
  readonly capacity: number;
  readonly transitCost: number;
  readonly taskCost: number;
  readonly locationCost: number;
  readonly slackCost: number;
  readonly tardyCost: number;
  /** In order of value; ties as listed. */
  readonly triggers: readonly Trigger[];
  /** The true transits, of which `layers` then are lower bounds. For time, with a fixed start and no triggers. */
  readonly traffic?: Traffic;
}

/** A leg advances at the pace of the period that it is in, and what is left of it carries into the next. */
export interface Traffic {
  /** Outside every period. */
  readonly usual: readonly Layer[];
  /** In order and apart. Each holds its start but not its end. */
  readonly periods: readonly { readonly start: number; readonly end: number; readonly layers: readonly Layer[] }[];
}

/** A break, or any other quantity added once the running value reaches `value`. */
export interface Trigger {
  readonly value: number;
  readonly quantity: number;
  readonly standing: boolean;
  readonly inTransit: boolean;
  /** The model's own number for it, handed back with each break taken. */
  readonly label: number;
}

export interface Layer {
  /** Layers that read the same values share one object: the search builds one table for each. */
  readonly metric: Metric;
  readonly scale: number;
}

/** Transit values between locations. Infinity forbids a leg. */
export type Metric = DenseMetric | SparseMetric | PlanarMetric | GreatCircleMetric | HubMetric;

export interface DenseMetric {
  readonly kind: 'dense';
  /** By location: its row and column, or NONE. */
  readonly indexOf: Int32Array;
  readonly size: number;
  /** Row by row. NaN for a pair that is not held. */
  readonly values: Float32Array | Float64Array;
}

export interface SparseMetric {
  readonly kind: 'sparse';
  /** The pairs from location `a` lie at `rowStart[a]` up to `rowStart[a + 1]`, in order of destination. */
  readonly rowStart: Int32Array;
  readonly destinations: Int32Array;
  readonly values: Float32Array;
}

export interface PlanarMetric {
  readonly kind: 'planar';
  /** By location; NaN where it has no point. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly rounding: 'none' | 'nearest' | 'down' | 'up';
}

/** Kilometres on a sphere of radius 6371. */
export interface GreatCircleMetric {
  readonly kind: 'greatCircle';
  /** By location, in degrees; NaN where it has no geocode. */
  readonly longitude: Float64Array;
  readonly latitude: Float64Array;
}

/** Best paths through a network that is too large for a table. Metrics that read other fields of them share `paths`. */
export interface HubMetric {
  readonly kind: 'hubs';
  readonly paths: HubPaths;
  readonly field: Field;
}

/** The best path between two locations passes a hub that is in the outward label of one and the inward label of the other. */
export interface HubLabels {
  readonly outward: Labels;
  readonly inward: Labels;
  readonly hubCount: number;
}

/** A location's hubs, and the weights of its paths to or from them, are `start[location]` up to the next location's. */
export interface Labels {
  readonly start: Int32Array;
  readonly hub: Int32Array;
  readonly weight: Float64Array;
}

/** Labels, and what `hubs.ts` remembers of them. Each thread gets its own copy of the latter. */
export interface HubPaths extends HubLabels {
  readonly memo: Float64Array;
  /** By hub: the weight from the location `source`. */
  readonly fromSource: Float64Array;
  source: number;
}

/** A whole number among the bits of a weight. */
export interface Field {
  readonly unit: number;
  readonly range: number;
  /** What each unit stands for. */
  readonly worth: number;
}

export interface Compartment {
  /** Its number among all the problem's compartments. */
  readonly index: number;
  /** By dimension; Infinity for no limit. */
  readonly capacities: readonly number[];
}

export interface GroupLimit {
  readonly dimension: number;
  /** By position in the set's compartments; 0 for one that takes no part. */
  readonly coefficients: readonly number[];
  readonly limit: number;
  readonly afterEveryTask: boolean;
}

export interface CompartmentSet {
  readonly compartments: readonly Compartment[];
  readonly groupLimits: readonly GroupLimit[];
}

/** What a vehicle under way has done or been promised. */
export interface Commitment {
  /** Its route begins with exactly these tasks. */
  readonly locked: readonly number[];
  /** Parallel to `locked`, or empty: the compartment of each, or NONE. */
  readonly lockedCompartments: readonly number[];
  /** These stay on the vehicle, in this order. None of them is locked. */
  readonly pinned: readonly number[];
  readonly startedAt: number | undefined;
}
