import { lastValueFrom } from 'rxjs';
import type { Findings } from '../../../src/base/errors.js';
import type { Model, TaskSequence } from '../../../src/gen/dray/routing/v1/model.js';
import type { SolveOptions } from '../../../src/gen/dray/routing/v1/options.js';
import { SolveRequest_SolveType as SolveType, type SolveRequest } from '../../../src/gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../../../src/gen/dray/routing/v1/solution.js';
import { RoutingClient, type ClientOptions } from '../../../src/rpc/client.js';
import type { Input } from '../../../src/runs/input.js';
import { newest } from './newest.js';

type Plain<Message> = Exclude<Input<Message>, Uint8Array>;

/** A model with just the fields that it needs, or the id of an upload or of an earlier run. */
export type Problem = Plain<Model> | string;
export type Route = Plain<TaskSequence>;
export type Plan = SolutionResponse;

export interface Options extends SolveOptions {
  /** The present, in the unit of the model's time, for routes that are under way. */
  readonly now?: number;
}

/** One connection to a server. Every failure is a `DrayError`, whose `faults` name each field that is wrong. */
export class Client {
  private readonly routing: RoutingClient;

  constructor(address = '127.0.0.1:50051', options?: ClientOptions) {
    this.routing = new RoutingClient(address, options);
  }

  /** Ever better plans, from nothing or from `routes`. Leaving the loop cancels the run, unless it is detached. */
  plans(model: Problem, options?: Options, routes?: readonly Route[]): AsyncGenerator<Plan, void> {
    const solveType = routes ? SolveType.ReOptimise : SolveType.Optimise;
    return newest(this.routing.solve(toRequest(solveType, model, routes, options)));
  }

  solve(model: Problem, options?: Options): Promise<Plan> {
    return lastValueFrom(this.routing.solve(toRequest(SolveType.Optimise, model, undefined, options)));
  }

  /** Prices the routes as they are. The rules that they break are the plan's `infeasibilities`. */
  evaluate(model: Problem, routes: readonly Route[], options?: Options): Promise<Plan> {
    return lastValueFrom(this.routing.solve(toRequest(SolveType.Evaluate, model, routes, options)));
  }

  /** Improves on the routes, keeping their locked and pinned tasks. */
  reoptimise(model: Problem, routes: readonly Route[], options?: Options): Promise<Plan> {
    return lastValueFrom(this.routing.solve(toRequest(SolveType.ReOptimise, model, routes, options)));
  }

  /** Ends a search. Its loop still gets the final plan. The id is any plan's `progress.runId`. */
  stop(runId: string): Promise<void> {
    return this.routing.stop(runId);
  }

  /** A run's newest plan, and those that follow. */
  watch(runId: string): AsyncGenerator<Plan, void> {
    return newest(this.routing.watch(runId));
  }

  validate(model: Problem): Promise<Findings> {
    return this.routing.validate(toRequest(SolveType.Optimise, model));
  }

  /** Resolves to an id that can stand for the model. */
  upload(model: Plain<Model>): Promise<string> {
    return this.routing.uploadModel(model);
  }

  close(): void {
    this.routing.close();
  }
}

/** Those of the vehicles that a plan uses, to change and send back. */
export function routesOf({ routes }: Plan): { vehicleId: string; taskId: string[] }[] {
  return routes
    .map(({ vehicleId, stops }) => ({ vehicleId, taskId: stops.slice(1, -1).map(({ taskId }) => taskId) }))
    .filter(({ taskId }) => taskId.length > 0);
}

function toRequest(
  solveType: SolveType,
  model: Problem,
  routes: readonly Route[] = [],
  { now, ...options }: Options = {},
): Input<SolveRequest> {
  return { ...(typeof model === 'string' ? { modelID: model } : { model }), solveType, routes, options, now };
}
