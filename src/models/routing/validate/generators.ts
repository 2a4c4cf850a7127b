import type { DenseMatrix, TransitSet } from '../../../gen/dray/routing/v1/model.js';
import { transitSetSchema } from '../../../schema/routing.js';
import type { Place } from '../../place.js';
import { checkProfile } from '../../road-findings.js';
import { quote } from '../../wording.js';
import type { Catalogue } from '../catalogue.js';
import type { RoutingInput } from '../input.js';
import { checkEach, warnIfUnknown } from './references.js';

const DIAGONAL_WARNING = 'is ignored, because there is no transit within one location';

/** Whether the generators hold every pair that is needed is judged apart, class by class. */
export function checkGenerators(model: Place, { catalogue, uploads, roads }: RoutingInput): void {
  const unsigned = generatorsOfTimeOrDistance(catalogue);
  const checkedUploads = new Set<string>();
  checkEach(
    model,
    'transitGenerators',
    catalogue.generators,
    (place, { id, requestId, transitSet, matrix, profile }) => {
      checkProfile(place.at('profile'), profile, roads);
      const least = unsigned.has(id) ? 0 : -Number.MAX_VALUE;
      if (transitSet) checkTransitSet(place.at('transitSet'), transitSet, least, catalogue);
      if (matrix) checkMatrix(place.at('matrix'), matrix, least, catalogue);

      const upload = requestId && uploads.get(requestId);
      const use = `${least} ${requestId}`;
      if (!upload || checkedUploads.has(use)) return;
      checkedUploads.add(use);
      place.review.errors.addAll(transitSetSchema.missingFields(upload, place.at('requestId').path));
      checkTransitSet(place.at('requestId'), upload, least, catalogue);
    },
  );
}

export function isSquare({ locationIds, values }: DenseMatrix): boolean {
  return values.length > 0 && values.length === locationIds.length ** 2;
}

function generatorsOfTimeOrDistance({ classes, dimensions }: Catalogue): Set<string | undefined> {
  const attributes = classes.items.flatMap((vehicleClass) => vehicleClass.attributes);
  const unsigned = attributes.filter(({ dimensionId }) => dimensions.find(dimensionId)?.kind !== 'capacity');
  return new Set(unsigned.map(({ transitGeneratorId }) => transitGeneratorId));
}

function checkTransitSet(holder: Place, { transits }: TransitSet, least: number, { locations }: Catalogue): void {
  let warnedOfDiagonal = false;
  transits.forEach(({ fromId, toId, value }, index) => {
    if (fromId === undefined || toId === undefined || value === undefined) return;
    const place = holder.at('transits', index);
    warnIfUnknown(place, 'fromId', undefined, locations, fromId);
    warnIfUnknown(place, 'toId', undefined, locations, toId);
    if (!(value >= least)) place.at('value').error(valueMessage(fromId, toId, least), value);
    else if (value !== 0 && !warnedOfDiagonal && fromId === toId) {
      place.at('value').warn(DIAGONAL_WARNING, value);
      warnedOfDiagonal = true;
    }
  });
}

function checkMatrix(place: Place, matrix: DenseMatrix, least: number, { locations }: Catalogue): void {
  const { locationIds, values } = matrix;
  const size = locationIds.length;
  const seen = new Set<string>();
  locationIds.forEach((id, index) => {
    if (seen.has(id)) place.at('locationIds', index).error('must not list a location twice', id);
    else warnIfUnknown(place, 'locationIds', index, locations, id);
    seen.add(id);
  });

  if (size === 0) {
    const count = locations.ids.length;
    const expected = `for the model's ${count} locations, ${count} ids and ${count ** 2} values`;
    place.at('locationIds').error(`is empty, but must name the rows and columns (${expected})`);
  } else if (!isSquare(matrix)) {
    const message = `must hold ${size ** 2} values (${size} × ${size}), one for each pair of its locationIds`;
    place.at('values').error(message, values.length);
  } else {
    checkCells(place, matrix, least);
  }
}

function checkCells(place: Place, { locationIds, values }: DenseMatrix, least: number): void {
  const { errors } = place.review;
  const size = locationIds.length;
  let faulty = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (values[cell] >= least || ++faulty > errors.mostPerField) continue;
    const message = valueMessage(locationIds[Math.floor(cell / size)], locationIds[cell % size], least);
    place.at('values', cell).error(message, values[cell]);
  }
  errors.addUnlisted(place.at('values', 0).path, faulty - errors.mostPerField);

  const row = locationIds.findIndex((_, i) => values[i * (size + 1)] > 0);
  if (row >= 0) place.at('values', row * (size + 1)).warn(DIAGONAL_WARNING, values[row * (size + 1)]);
}

function valueMessage(fromId: string, toId: string, least: number): string {
  const expected = least === 0 ? 'a finite number that is not negative' : 'a finite number';
  return `is the leg ${quote(fromId)} → ${quote(toId)}, and must be ${expected}, or Infinity to forbid the leg`;
}
