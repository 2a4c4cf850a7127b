import type { MatrixRequest } from '../../gen/dray/matrix/v1/matrix.js';
import { matrixRequestSchema } from '../../schema/matrix.js';
import { enforceLimits } from '../limits.js';
import type { ModelContext } from '../model.js';
import { checkOptions, optionClaims, SEARCH_OPTIONS, warnOfIdleOptions } from '../options.js';
import type { Place } from '../place.js';
import { checkProfile, checkRange, NO_MAP } from '../road-findings.js';
import { IdTable } from '../routing/catalogue.js';
import { checkDistinct, checkEach } from '../routing/validate/references.js';

/** The matrix's rows and columns, as positions among the locations. */
export interface Grid {
  readonly sources: readonly number[];
  readonly destinations: readonly number[];
}

/** Reports every fault. The grid is of use only if there is no error. */
export function checkMatrixRequest(root: Place, request: MatrixRequest, { limits, roads }: ModelContext): Grid {
  const locations = new IdTable(
    'location',
    request.locations,
    request.locations.map(({ id }) => id),
  );
  const sources =
    request.sources.length > 0 ? [...locations.indicesOf(request.sources)] : [...request.locations.keys()];
  const destinations = request.destinations.length > 0 ? [...locations.indicesOf(request.destinations)] : sources;
  const cells = sources.length * destinations.length;
  const used = new Set([...sources, ...destinations]);
  const diagonal = sources.length + destinations.length - used.size;
  enforceLimits(limits, [
    ...optionClaims(request.options),
    request.dense
      ? { limit: 'maxMatrixCells', path: 'sources', amount: 2 * cells }
      : { limit: 'maxMatrixElements', path: 'sources', amount: cells - diagonal },
  ]);

  root.review.errors.addAll(matrixRequestSchema.missingFields(request, ''));
  if (request.locations.length === 0)
    root.at('locations').error('is empty, but must list the places to measure between');
  checkEach(root, 'locations', locations, (place, { geocode }, index) => {
    if (geocode === undefined) return;
    place.at('geocode').finite('longitude', geocode.longitude);
    place.at('geocode').finite('latitude', geocode.latitude);
    checkRange(place.at('geocode'), geocode, used.has(index));
  });
  checkDistinct(root, 'sources', locations, request.sources);
  checkDistinct(root, 'destinations', locations, request.destinations);
  checkProfile(root.at('profile'), request.profile, roads);
  checkOptions(root.at('options'), request.options);
  warnOfIdleOptions(root.at('options'), request.options, [...SEARCH_OPTIONS, 'geometry'], 'a matrix');
  if (!roads) root.warn(NO_MAP);
  if (used.size > 1 && new Set([...used].map((it) => JSON.stringify(request.locations[it].geocode))).size === 1) {
    root.at('locations').warn('all have the same geocode, so every leg is 0');
  }
  return { sources, destinations };
}
