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
  readonly isPickup: boolean;
  /** By dimension. */
  readonly demands: readonly Demand[];
  readonly firstInTrip: boolean;
  readonly lastInTrip: boolean;
  /** The tasks that may stand directly before and after this one. */
  readonly predecessors: Filter | undefined;
  readonly successors: Filter | undefined;
}

export interface Job {
  /** One task, or a pickup and then its dropoff. */
  readonly tasks: readonly number[];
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
  readonly fixedCost: number;
  /** Infinity for no limit. */
  readonly maxDuration: number;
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
  readonly values: Float32Array;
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
