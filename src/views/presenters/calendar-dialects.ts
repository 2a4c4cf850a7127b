// The two models of many days, each as a periodic one.
import type * as periodic from '../../gen/dray/periodic/v1/periodic.js';
import type * as territory from '../../gen/dray/territory/v1/territory.js';
import type { ModelRequest, ModelResponse } from '../../models/model.js';
import { AT_HOME, AT_VISIT, toPeriodicModel } from '../../models/territory/translate.js';

export interface Dialect {
  readonly name: 'periodic' | 'territory';
  readonly request: ModelRequest;
  readonly model: periodic.Model;
  /** The user's name for a location of `model`. */
  siteName(locationId: string): string;
  response(given: ModelResponse): periodic.SolutionResponse;
  withRoutes(routes: periodic.TaskSequence[], solveType: periodic.SolveRequest_SolveType): ModelRequest;
}

export function periodicDialect(request: periodic.SolveRequest & { readonly model: periodic.Model }): Dialect {
  return {
    name: 'periodic',
    request,
    model: request.model,
    siteName: (id) => id,
    response: (given) => given as periodic.SolutionResponse,
    withRoutes: (routes, solveType) => ({
      ...request,
      model: { ...request.model, taskSequence: [] },
      routes,
      solveType,
    }),
  };
}

export function territoryDialect(request: territory.SolveRequest & { readonly model: territory.Model }): Dialect {
  return {
    name: 'territory',
    request,
    model: toPeriodicModel(request.model),
    siteName: (id) => id.slice(AT_HOME.length),
    response: (given) => asPeriodic(given as territory.SolutionResponse),
    withRoutes: (routes, solveType) => ({
      ...request,
      model: { ...request.model, visitSequence: [] },
      routes: routes.map(({ vehicleId, dayIndex, taskId }) => ({ territoryId: vehicleId, dayIndex, visitId: taskId })),
      solveType,
    }),
  };
}

function asPeriodic({ frontier, instance, ...rest }: territory.SolutionResponse): periodic.SolutionResponse {
  return {
    ...rest,
    frontier: frontier.map(({ visitSequence, ...point }) => ({
      ...point,
      taskSequence: visitSequence.map(({ territoryId, dayIndex, visitId }) => ({
        vehicleId: territoryId,
        dayIndex,
        taskId: visitId,
      })),
    })),
    instance: instance && {
      ...instance,
      routes: instance.routes.map((route) => ({
        ...route,
        stops: route.stops.map(({ visitId, locationId, ...stop }, at, { length }) => ({
          ...stop,
          taskId: visitId,
          jobId: visitId,
          locationId: (at === 0 || at === length - 1 ? AT_HOME : AT_VISIT) + locationId,
        })),
      })),
    },
  };
}
