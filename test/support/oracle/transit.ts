import type { Location, Model, TransitGenerator } from '../../../src/gen/dray/routing/v1/model.js';
import { Rounding, Unit } from '../wire-values.js';
import type { Dimension } from './types.js';

const PER_HOUR = { [Unit.seconds]: 3600, [Unit.minutes]: 60, [Unit.hours]: 1, [Unit.days]: 1 / 24 };
const PER_KILOMETRE = { [Unit.kilometres]: 1, [Unit.miles]: 1 / 1.609344 };
const ROUND = { [Rounding.nearest]: Math.round, [Rounding.down]: Math.floor, [Rounding.up]: Math.ceil };

function greatCircleKilometres(from: Location, to: Location): number {
  const radians = Math.PI / 180;
  const [a, b] = [from.geocode!, to.geocode!];
  const haversine = (degrees: number) => Math.sin((degrees * radians) / 2) ** 2;
  const shrink = Math.cos(a.latitude * radians) * Math.cos(b.latitude * radians);
  const chord = haversine(b.latitude - a.latitude) + shrink * haversine(b.longitude - a.longitude);
  return 2 * 6371 * Math.asin(Math.sqrt(chord));
}

function declaredValue({ transitSet, matrix, planar }: TransitGenerator, from: Location, to: Location) {
  const listed = transitSet?.transits.findLast(({ fromId, toId }) => fromId === from.id && toId === to.id);
  if (listed) return listed.value;
  if (matrix) {
    const [row, column] = [matrix.locationIds.indexOf(from.id), matrix.locationIds.indexOf(to.id)];
    if (row >= 0 && column >= 0) return matrix.values[row * matrix.locationIds.length + column];
  }
  if (!planar) return undefined;
  const length = Math.sqrt((from.point!.x - to.point!.x) ** 2 + (from.point!.y - to.point!.y) ** 2);
  return ROUND[planar.rounding]?.(length) ?? length;
}

/** What one generator says of a leg, or undefined if it does not hold the pair. */
export function generatorValue(model: Model, generatorId: string, dimension: Dimension, from: Location, to: Location) {
  const declared = model.transitGenerators.find(({ id }) => id === generatorId);
  if (declared?.transitSet || declared?.matrix || declared?.planar) return declaredValue(declared, from, to);
  const detour = !declared && generatorId === 'haversine_distance' ? 1 : 1.3;
  const kilometres = greatCircleKilometres(from, to) * detour;
  const unit = dimension.measurementUnit!;
  return dimension.kind === 'time' ? (kilometres / 30) * PER_HOUR[unit] : kilometres * PER_KILOMETRE[unit];
}
