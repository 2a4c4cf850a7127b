import { InvalidArgumentError } from 'commander';
import { DrayError } from '../base/errors.js';
import { jsonLine, printWarning } from '../base/printable.js';
import type { Itinerary } from '../formats/results/itinerary.js';
import type { SolveRequest } from '../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import type { ModelResponse } from '../models/model.js';
import type { LoadedRequest } from './request-file.js';

export function planFile(path: string): string {
  if (/\.(json|csv|geojson)$/i.test(path)) return path;
  throw new InvalidArgumentError('Expected a name that ends in .json, .csv or .geojson.');
}

/** How a response is to be written to that file. It is asked before the search, so that a refusal costs no time. */
export async function planWriter(path: string, loaded: LoadedRequest): Promise<(final: ModelResponse) => string> {
  if (/\.json$/i.test(path)) return (final) => jsonLine(loaded.model.response.toJson(final));
  const toItinerary = await itineraryMaker(loaded);
  if (/\.csv$/i.test(path)) {
    const { itineraryCsv } = await import('../formats/results/csv.js');
    return (final) => itineraryCsv(toItinerary(final));
  }
  const { itineraryGeoJson } = await import('../formats/results/geojson.js');
  return (final) => {
    const itinerary = toItinerary(final);
    if (itinerary.routes.some((route) => route.path.length === 0)) {
      printWarning(`${path} has routes with no geometry, because their places have no longitude and latitude`);
    }
    return jsonLine(itineraryGeoJson(itinerary));
  };
}

export async function itineraryMaker({
  model,
  request,
  sheets,
}: LoadedRequest): Promise<(final: ModelResponse) => Itinerary> {
  if (model.name !== 'routing') throw onlyJson(`a ${model.name}`);
  const { model: routingModel } = request as SolveRequest;
  if (routingModel === undefined) throw onlyJson('a request that does not hold its model');
  const { routingItinerary } = await import('../formats/results/from-routing.js');
  return (final) => routingItinerary(routingModel, final as SolutionResponse, sheets?.annotations);
}

function onlyJson(subject: string): DrayError {
  return new DrayError('invalid', [{ path: '--out', message: `must end in .json for ${subject}` }]);
}
