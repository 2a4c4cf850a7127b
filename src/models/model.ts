import type { Observable } from 'rxjs';
import type { Findings } from '../base/errors.js';
import type { Progress, SolveOptions } from '../gen/dray/routing/v1/options.js';
import type { RoadSource } from '../roads/source.js';
import type { Schema } from '../schema/schema.js';

/** Sizes past which a request is refused before memory is spent on it. */
export interface ModelLimits {
  readonly maxTasks: number;
  readonly maxVehicles: number;
  readonly maxMatrixCells: number;
  readonly maxMatrixElements: number;
  readonly maxCapacityDimensions: number;
  /** In a sourcing model: its arcs, each counted once for every product that it carries. */
  readonly maxFlows: number;
  readonly maxTimeLimitSeconds: number;
  readonly maxThreads: number;
  /** How deep JSON or text format may nest. A routing request needs 9 levels. */
  readonly maxNesting: number;
}

export const DEFAULT_MODEL_LIMITS: ModelLimits = {
  maxTasks: 100_000,
  maxVehicles: 20_000,
  maxMatrixCells: 64_000_000,
  maxMatrixElements: 160_000,
  maxCapacityDimensions: 256,
  maxFlows: 1_000_000,
  maxTimeLimitSeconds: 86_400,
  maxThreads: 32,
  maxNesting: 64,
};

/** Something that a request may refer to by id: an upload, or an earlier run's request. */
export type StoredInput =
  | { readonly kind: 'upload'; readonly bytes: Uint8Array }
  | { readonly kind: 'request'; readonly bytes: Uint8Array; readonly model: string };

export interface ModelContext {
  readonly limits: ModelLimits;
  readonly findInput: (id: string) => Promise<StoredInput | undefined>;
  /** Absent, road legs are estimated. */
  readonly roads?: RoadSource;
  /** Once true, long work is given up. */
  readonly shouldStop?: () => boolean;
}

/** Why a run left the queue before its turn. */
export type Haste = 'stopped' | 'time-limit';

/** How far a run had got when its last worker was lost. */
export interface Resumption {
  /** What its last update gave. */
  readonly plan: object;
  readonly sequence: number;
  readonly iterations: number;
}

export interface RunContext extends ModelContext {
  readonly runId: string;
  /** On the engine's `clock()`: when the request arrived. Its time limit counts from here. */
  readonly startedAt: number;
  /** On the same clock: when the caller stops listening, or Infinity. */
  readonly deadline: number;
  readonly shouldStop: () => boolean;
  /** Set if the run is to end with its first plan, and says why. */
  readonly haste?: Haste;
  /** Set if the run goes on from an earlier attempt, whose time `startedAt` allows for. */
  readonly resume?: Resumption;
}

export interface Update<Response> {
  /** A heartbeat carries progress but no plan. Exactly one update is final, and it is the last. */
  readonly kind: 'plan' | 'heartbeat' | 'final';
  readonly response: Response;
  /** With a plan: what to give back as `resume.plan`. It is stored as JSON. */
  readonly plan?: object;
}

export interface ModelRequest {
  readonly options?: SolveOptions;
}

export interface ModelResponse {
  readonly progress?: Progress;
  readonly warnings: readonly string[];
}

/** Where Icepack's HTTP protocol finds a model. */
export interface IcepackNames {
  /** The type strings that name it. The first is the usual one. */
  readonly types: readonly string[];
  readonly route: string;
  /** Where its uploads go, if it has any. */
  readonly dataRoute?: string;
  /** Fills in what Icepack lets the JSON form of a `Model` leave out. */
  completeModel?(model: object): void;
}

/** All that gRPC, HTTP, the command line and the queue know of a model. Failures are `DrayError`s. */
export interface ModelKind<
  Request extends ModelRequest = ModelRequest,
  Response extends ModelResponse = ModelResponse,
> {
  readonly name: string;
  readonly request: Schema<Request>;
  readonly response: Schema<Response>;
  /** What may be uploaded for this model, as `Model` or `TransitSet`. An upload that does not decode is refused. */
  readonly uploads: Readonly<Record<string, Schema<object>>>;
  readonly icepack?: IcepackNames;
  /** Whether the request needs no search, and so need not wait for one. */
  isBrief?(request: Request): boolean;
  validate(request: Request, context: ModelContext): Promise<Findings>;
  /** Validates too. The search holds the subscribing thread, so subscribe in a worker. */
  solve(request: Request, context: RunContext): Observable<Update<Response>>;
  /** A small request that a server solves before it listens, so that its first caller finds the code compiled. */
  rehearsal?(): Request;
}
