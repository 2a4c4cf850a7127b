export { DrayError, type ErrorCode, type Fault, type Findings } from '../../../src/base/errors.js';
export type { Job, Location, Model, TaskSequence, Vehicle } from '../../../src/gen/dray/routing/v1/model.js';
export {
  Progress_StopReason as StopReason,
  SolveOptions_Geometry as Geometry,
} from '../../../src/gen/dray/routing/v1/options.js';
export type { ClientOptions } from '../../../src/rpc/connection.js';
export type { App, AppRun, InputSet, Instance, RunResult, Version } from '../../../src/gen/dray/apps/v1/apps.js';
export type { Design, Experiment, Results, Summary } from '../../../src/gen/dray/experiments/v1/experiments.js';
export { AppsClient, ExperimentsClient, RunsClient } from '../../../src/rpc/store-clients.js';
export { ModelBuilder, type Order, type Place, type Vehicles } from './builder.js';
export { Client, routesOf, type Options, type Plan, type Problem, type Route } from './client.js';
