import type { Observable } from 'rxjs';
import type { Findings } from '../base/errors.js';
import type { RoadSource } from '../roads/source.js';

/** Sizes past which a request is refused before memory is spent on it. */
export interface ModelLimits {
  readonly maxTasks: number;
  readonly maxVehicles: number;
  readonly maxMatrixCells: number;
  readonly maxMatrixElements: number;
  readonly maxCapacityDimensions: number;
  readonly maxTimeLimitSeconds: number;
  readonly maxThreads: number;
}

export const DEFAULT_MODEL_LIMITS: ModelLimits = {
  maxTasks: 100_000,
  maxVehicles: 20_000,
  maxMatrixCells: 64_000_000,
  maxMatrixElements: 160_000,
  maxCapacityDimensions: 256,
  maxTimeLimitSeconds: 86_400,
  maxThreads: 32,
};

/** Something that a request may refer to by id: an upload, or an earlier run's request. */
export interface StoredInput {
  readonly kind: 'upload' | 'request';
  readonly bytes: Uint8Array;
}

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

export interface RunContext extends ModelContext {
  readonly runId: string;
  /** On the engine's `clock()`: when the request arrived. Its time limit counts from here. */
  readonly startedAt: number;
  /** On the same clock: when the caller stops listening, or Infinity. */
  readonly deadline: number;
  readonly shouldStop: () => boolean;
  /** Set if the run is to end with its first plan, and says why. */
  readonly haste?: Haste;
}

export interface Update<Response> {
  /** A heartbeat carries progress but no plan. Exactly one update is final, and it is the last. */
  readonly kind: 'plan' | 'heartbeat' | 'final';
  readonly response: Response;
}

/** All that gRPC, the command line and the queue know of a model. Failures are `DrayError`s. */
export interface ModelKind<Request, Response> {
  readonly name: string;
  /** What may be uploaded for this model, by message name. An upload that does not decode is refused. */
  readonly uploads: Readonly<Record<string, { decode(bytes: Uint8Array): unknown }>>;
  decodeRequest(bytes: Uint8Array): Request;
  encodeResponse(response: Response): Uint8Array;
  /** Whether the request asks for its run to outlive the call. */
  isDetached(request: Request): boolean;
  validate(request: Request, context: ModelContext): Promise<Findings>;
  /** Validates too. The search holds the subscribing thread, so subscribe in a worker. */
  solve(request: Request, context: RunContext): Observable<Update<Response>>;
  /** A small request that a server solves before it listens, so that its first caller finds the code compiled. */
  rehearsal?(): Uint8Array;
}
