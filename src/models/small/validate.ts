import { layeredTransit } from '../../engine/transit.js';
import { SolveOptions_Geometry as Geometry } from '../../gen/dray/routing/v1/options.js';
import type { Claim } from '../limits.js';
import { checkOptions, SEARCH_OPTIONS, warnOfIdleOptions } from '../options.js';
import { fitsFloat, floatStep, type Place } from '../place.js';
import { checkRange } from '../road-findings.js';
import { checkId } from '../routing/validate/references.js';
import { figure } from '../wording.js';
import { HOME, type SmallInput } from './input.js';
import type { Legs } from './legs.js';
import { DistanceType, SolveType, type Point, type SmallModel, type SmallRequest, type Variant } from './variant.js';

const AXES = { longitude: 'x', latitude: 'y' };
/** Times that a float holds less finely than this share of the mean drive from home earn a warning. */
const COARSEST_SHARE = 0.01;

/** A vehicle for every point, or more, means "plenty" and claims nothing. */
export function modelClaims({ hasFleet }: Variant, { points, NumberOfVehicles = 0 }: SmallModel): Claim[] {
  const vehicles = hasFleet && NumberOfVehicles < points.length ? NumberOfVehicles : 0;
  return [
    { limit: 'maxTasks', path: 'model.points', amount: points.length },
    { limit: 'maxVehicles', path: 'model.NumberOfVehicles', amount: vehicles },
  ];
}

/** What can be judged of a request without its model. */
export function checkRequest(root: Place, variant: Variant, request: SmallRequest): void {
  root.review.errors.addAll(variant.request.missingFields({ ...request, model: undefined }, ''));
  checkOptions(root.at('options'), request.options);
  if (request.solveType !== SolveType.Evaluate) return;
  warnOfIdleOptions(root.at('options'), request.options, ['timeLimitSeconds', ...SEARCH_OPTIONS], 'Evaluate');
}

/** Finds every fault in one go, so a required field can be undefined here whatever its type says. */
export function checkModel(root: Place, input: SmallInput): void {
  const { variant, model, sites, request } = input;
  root.review.errors.addAll(variant.model.missingFields(model, 'model'));
  if (variant.hasFleet) checkFleet(root.at('model'), input);
  else if (model.points.length === 0) {
    root.at('model').at('points').error('is empty, but must list at least the point where the tour begins');
  }

  const isGeographic = input.isOnRoads || model.distancetype === DistanceType.Haversine;
  sites.items.forEach((point, site) => {
    const place = input.placeOf(root, site);
    checkId(place, 'id', sites, site);
    place.finite('x', point.x);
    place.finite('y', point.y);
    if (isGeographic) checkRange(place, { longitude: point.x, latitude: point.y }, true, AXES);
    place.nonNegative('quantity', point.quantity);
    checkWindow(place, point);
  });
  if (!input.isOnRoads && request.options?.geometry !== Geometry.NONE) {
    warnOfIdleOptions(root.at('options'), request.options, ['geometry'], 'straight legs, which have no geometry');
  }
}

function checkFleet(place: Place, { model, fleetSize }: SmallInput): void {
  const { depot, points, NumberOfVehicles: vehicles = 1 } = model;
  if (vehicles < 1) place.at('NumberOfVehicles').error('must be at least 1', vehicles);
  if (fleetSize < Math.min(vehicles, points.length)) {
    place.at('NumberOfVehicles').warn(`is taken as ${fleetSize}, the limit maxVehicles`, vehicles);
  }
  place.nonNegative('VehicleCapacity', model.VehicleCapacity);
  if (depot?.quantity === undefined || !(depot.quantity > 0)) return;
  const quantity = place.at('depot', undefined, depot.id).at('quantity');
  quantity.warn("has no effect, and should be 0: only the points' quantities are carried", depot.quantity);
}

function checkWindow(place: Place, { windowStart: start, windowEnd: end }: Point): void {
  place.nonNegative('windowStart', start);
  place.nonNegative('windowEnd', end);
  if (start === undefined && end === undefined) return;
  if (start === undefined) place.at('windowStart').error('is missing: a point has both bounds of a window, or neither');
  else if (end === undefined)
    place.at('windowEnd').error('is missing: a point has both bounds of a window, or neither');
  else if (end >= 0 && end < start && fitsFloat(start)) {
    place.at('windowEnd').error(`must not be before windowStart, ${figure(start)}`, end);
  }
}

/** Looks at starts only: a huge end is how clients say that there is none. */
export function warnOfCoarseTimes(root: Place, input: SmallInput, { time }: Legs): void {
  const starts = input.sites.items.map(({ windowStart }) => windowStart ?? 0);
  const latest = starts.reduce((best, start, site) => (start > starts[best] ? site : best), HOME);
  if (starts[latest] === 0) return;
  const drives = starts.map((_, site) => layeredTransit(time, HOME, site)).filter((it) => it > 0 && it < Infinity);
  const step = floatStep(starts[latest]);
  if (step * drives.length <= COARSEST_SHARE * drives.reduce((sum, drive) => sum + drive, 0)) return;
  const message =
    `is so far from zero that 32-bit floats lose precision: times this large come in steps of ${figure(step)}, ` +
    'in the request and the response. Count time from the start of the plan';
  input.placeOf(root, latest).at('windowStart').warn(message, starts[latest]);
}
