import type { SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../../gen/dray/routing/v1/solution.js';
import type { SolutionResponse as StopsResponse, SolveRequest as StopsRequest } from '../../gen/dray/stops/v1/stops.js';
import * as streets from '../../gen/dray/streets/v1/streets.js';
import type { ModelResponse } from '../../models/model.js';
import type { LoadedRequest } from '../model-file.js';
import { routingItinerary } from './from-routing.js';
import { stopsItinerary } from './from-stops.js';
import { streetsItinerary } from './from-streets.js';
import type { Itinerary } from './itinerary.js';

export type ItineraryMaker = (plan: ModelResponse) => Itinerary;

/** Undefined for a model that has no itineraries, and for a request that only names its model. */
export function itineraryMaker({ model, request, sheets }: LoadedRequest): ItineraryMaker | undefined {
  if (model.name === 'stops') return (plan) => stopsItinerary(request as StopsRequest, plan as StopsResponse);
  if (model.name === 'streets') {
    const { model: held, solveType } = request as streets.SolveRequest;
    if (solveType === streets.SolveRequest_SolveType.NetworkMatchings) return undefined;
    return held && ((plan) => streetsItinerary(held, plan as streets.SolutionResponse));
  }
  const routingModel = model.name === 'routing' ? (request as SolveRequest).model : undefined;
  return routingModel && ((plan) => routingItinerary(routingModel, plan as SolutionResponse, sheets?.annotations));
}
