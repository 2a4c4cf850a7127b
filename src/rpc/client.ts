import type { MatrixRequest, MatrixResponse } from '../gen/dray/matrix/v1/matrix.js';
import type * as periodic from '../gen/dray/periodic/v1/periodic.js';
import type { Model, TransitSet } from '../gen/dray/routing/v1/model.js';
import type { SolveRequest } from '../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import type * as sourcing from '../gen/dray/sourcing/v1/sourcing.js';
import type { SolutionResponse as StopsResponse, SolveRequest as StopsRequest } from '../gen/dray/stops/v1/stops.js';
import type * as streets from '../gen/dray/streets/v1/streets.js';
import type * as territory from '../gen/dray/territory/v1/territory.js';
import { encodeInput, type Input } from '../runs/input.js';
import { matrixRequestSchema, matrixResponseSchema } from '../schema/matrix.js';
import { periodicSchemas, territorySchemas } from '../schema/periodic.js';
import { modelSchema, solutionResponseSchema, solveRequestSchema, transitSetSchema } from '../schema/routing.js';
import { sourcingSchemas } from '../schema/sourcing.js';
import { stopsRequestSchema, stopsResponseSchema } from '../schema/stops.js';
import { streetsSchemas } from '../schema/streets.js';
import type { ClientOptions } from './connection.js';
import { ModelClient } from './model-client.js';
import {
  MATRIX_SERVICE,
  PERIODIC_SERVICE,
  ROUTING_SERVICE,
  SOURCING_SERVICE,
  STOPS_SERVICE,
  STREETS_SERVICE,
  TERRITORY_SERVICE,
} from './services.js';

export type {
  App,
  AppRun,
  Input as AppInput,
  InputSet,
  Instance,
  RunResult,
  Secrets,
  Version,
} from '../gen/dray/apps/v1/apps.js';
export type { Design, Experiment, ExperimentRun, Results, Summary } from '../gen/dray/experiments/v1/experiments.js';
export type { Key } from '../gen/dray/keys/v1/keys.js';
export { RunStatus, type Run } from '../gen/dray/runs/v1/runs.js';
export type { ClientOptions } from './connection.js';
export type { RemoteControls } from './model-client.js';
export { AppsClient, ExperimentsClient, KeysClient, RunsClient } from './store-clients.js';

/** A client of `RoutingService`. */
export class RoutingClient extends ModelClient<SolveRequest, SolutionResponse> {
  constructor(address: string, options?: ClientOptions) {
    super(ROUTING_SERVICE, { request: solveRequestSchema, response: solutionResponseSchema }, address, options);
  }

  /** Resolves to an id for `modelID`. */
  async uploadModel(model: Input<Model>): Promise<string> {
    return this.upload(ROUTING_SERVICE.methods.uploadModel, encodeInput(modelSchema, model));
  }

  /** Resolves to an id for a generator's `requestId`. */
  async uploadTransits(transits: Input<TransitSet>): Promise<string> {
    return this.upload(ROUTING_SERVICE.methods.uploadTransits, encodeInput(transitSetSchema, transits));
  }
}

/** A client of `MatrixService`. */
export class MatrixClient extends ModelClient<MatrixRequest, MatrixResponse> {
  constructor(address: string, options?: ClientOptions) {
    super(MATRIX_SERVICE, { request: matrixRequestSchema, response: matrixResponseSchema }, address, options);
  }
}

/** A client of `StopsService`. */
export class StopsClient extends ModelClient<StopsRequest, StopsResponse> {
  constructor(address: string, options?: ClientOptions) {
    super(STOPS_SERVICE, { request: stopsRequestSchema, response: stopsResponseSchema }, address, options);
  }
}

/** A client of `PeriodicService`. */
export class PeriodicClient extends ModelClient<periodic.SolveRequest, periodic.SolutionResponse> {
  constructor(address: string, options?: ClientOptions) {
    super(PERIODIC_SERVICE, periodicSchemas, address, options);
  }

  async uploadModel(model: Input<periodic.Model>): Promise<string> {
    return this.upload(PERIODIC_SERVICE.methods.uploadModel, encodeInput(periodicSchemas.model, model));
  }

  async uploadTransits(transits: Input<TransitSet>): Promise<string> {
    return this.upload(PERIODIC_SERVICE.methods.uploadTransits, encodeInput(transitSetSchema, transits));
  }
}

/** A client of `TerritoryService`. */
export class TerritoryClient extends ModelClient<territory.SolveRequest, territory.SolutionResponse> {
  constructor(address: string, options?: ClientOptions) {
    super(TERRITORY_SERVICE, territorySchemas, address, options);
  }

  async uploadModel(model: Input<territory.Model>): Promise<string> {
    return this.upload(TERRITORY_SERVICE.methods.uploadModel, encodeInput(territorySchemas.model, model));
  }
}

/** A client of `StreetsService`. */
export class StreetsClient extends ModelClient<streets.SolveRequest, streets.SolutionResponse> {
  constructor(address: string, options?: ClientOptions) {
    super(STREETS_SERVICE, streetsSchemas, address, options);
  }

  async uploadModel(model: Input<streets.Model>): Promise<string> {
    return this.upload(STREETS_SERVICE.methods.uploadModel, encodeInput(streetsSchemas.model, model));
  }
}

/** A client of `SourcingService`. */
export class SourcingClient extends ModelClient<sourcing.SolveRequest, sourcing.SolutionResponse> {
  constructor(address: string, options?: ClientOptions) {
    super(SOURCING_SERVICE, sourcingSchemas, address, options);
  }

  async uploadModel(model: Input<sourcing.Model>): Promise<string> {
    return this.upload(SOURCING_SERVICE.methods.uploadModel, encodeInput(sourcingSchemas.model, model));
  }
}
