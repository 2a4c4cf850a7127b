import { InvalidArgumentError } from 'commander';
import { DrayError } from '../base/errors.js';
import { jsonLine, printWarning } from '../base/printable.js';
import type { LoadedRequest } from '../formats/model-file.js';
import type { ItineraryMaker } from '../formats/results/itineraries.js';
import type { ModelKind, ModelResponse } from '../models/model.js';

export function planFile(path: string): string {
  if (/\.(json|csv|geojson|html)$/i.test(path)) return path;
  throw new InvalidArgumentError('Expected a name that ends in .json, .csv, .geojson or .html.');
}

/** From the plans that are kept, of which the last is the final one. */
export type PlanWriter = (plans: readonly ModelResponse[]) => string;

export async function jsonWriter(model: ModelKind): Promise<PlanWriter> {
  if (model.name === 'stops') return (await import('./stops-output.js')).stopsJson;
  return (plans) => jsonLine(model.response.toJson(plans.at(-1)!));
}

/** Whether the file takes the response itself, rather than a table or a picture of it. */
export function isJsonFile(path = ''): boolean {
  return !/\.(csv|geojson|html)$/i.test(path);
}

/** How a response is to be written to that file. It is asked before the search, so that a refusal costs no time. */
export async function planWriter(path: string | undefined, loaded: LoadedRequest): Promise<PlanWriter> {
  if (path === undefined || isJsonFile(path)) return jsonWriter(loaded.model);
  const toItinerary = await itineraryMaker(loaded);
  if (/\.csv$/i.test(path)) {
    const { itineraryCsv } = await import('../formats/results/csv.js');
    return (plans) => itineraryCsv(toItinerary(plans.at(-1)!));
  }
  const { itineraryGeoJson } = await import('../formats/results/geojson.js');
  return (plans) => {
    const itinerary = toItinerary(plans.at(-1)!);
    if (itinerary.routes.some((route) => route.path.length === 0)) {
      printWarning(`${path} has routes with no geometry, because their places have no longitude and latitude`);
    }
    return jsonLine(itineraryGeoJson(itinerary));
  };
}

export async function itineraryMaker(loaded: LoadedRequest): Promise<ItineraryMaker> {
  const maker = (await import('../formats/results/itineraries.js')).itineraryMaker(loaded);
  if (maker) return maker;
  const { name } = loaded.model;
  const isOnlyNamed =
    'modelID' in loaded.request && loaded.request.modelID && (name === 'routing' || name === 'streets');
  const subject =
    isOnlyNamed || name === 'routing'
      ? 'a request that does not hold its model'
      : name === 'streets'
        ? 'matchings alone'
        : `a ${name}`;
  throw new DrayError('invalid', [{ path: '--out', message: `cannot be CSV or GeoJSON for ${subject}` }]);
}
