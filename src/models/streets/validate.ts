import type { Geocode } from '../../gen/dray/routing/v1/model.js';
import {
  Configuration_eMeasurementUnit as Unit,
  type CollectionSequence,
  type Configuration,
  type Model,
  type Street,
  type Vehicle,
} from '../../gen/dray/streets/v1/streets.js';
import { floatStep, type Place } from '../place.js';
import { checkRange } from '../road-findings.js';
import { checkEach, checkReference } from '../routing/validate/references.js';
import { figure } from '../wording.js';
import type { Register } from './register.js';
import { METRES_PER_UNIT, SECONDS_PER_UNIT } from './tariff.js';

/** A weight must have room for a whole path. */
const LONGEST_STREET = { metres: 1_000_000, seconds: 86_400 };
/** A clock that cannot tell times this close apart is worth a warning. */
const COARSE_SECONDS = 30;

/** Reports every fault that can be found without roads. Only `isPlanned` models need sites and vehicles. */
export function checkModel(place: Place, model: Model, register: Register, isPlanned: boolean): void {
  const { configuration } = model;
  if (configuration) checkConfiguration(place.at('configuration'), configuration);
  for (const field of isPlanned ? (['collections', 'offloadSites', 'vehicles'] as const) : (['collections'] as const)) {
    if (model[field].length === 0) place.at(field).error('is empty, but must have at least one');
  }
  checkEach(place, 'collections', register.collections, (at, { location, stopTime, quantity, offloadSiteId }) => {
    checkGeocode(at.at('location'), location);
    at.nonNegative('stopTime', stopTime);
    at.nonNegative('quantity', quantity);
    if (model.offloadSites.length > 0) checkReference(at.at('offloadSiteId'), register.sites, offloadSiteId);
  });
  checkEach(place, 'offloadSites', register.sites, (at, site) => {
    if (register.collections.has(site.id))
      at.at('id').error("must not be a collection's id, as sequences mix the two", site.id);
    checkGeocode(at.at('location'), site.location);
    at.nonNegative('fixedOffloadTime', site.fixedOffloadTime);
    at.nonNegative('offloadTimePerQuantity', site.offloadTimePerQuantity);
  });
  checkEach(place, 'vehicles', register.vehicles, (at, vehicle) => checkVehicle(at, vehicle, configuration));
  model.streets.forEach((street, index) =>
    checkStreet(place.at('streets', index, street.name || undefined), street, configuration),
  );
}

/** Of sequences that are used. */
export function checkSequences(place: Place, sequences: readonly CollectionSequence[], register: Register): void {
  const [vehicles, collections] = [new Set<string>(), new Set<string>()];
  sequences.forEach(({ vehicleId, collectionId }, index) => {
    const at = place.item(index, vehicleId);
    if (vehicles.has(vehicleId))
      at.at('vehicleId').error('must not name a vehicle that has a sequence already', vehicleId);
    else checkReference(at.at('vehicleId'), register.vehicles, vehicleId);
    vehicles.add(vehicleId);
    collectionId.forEach((id, position) => {
      if (register.sites.has(id)) return;
      const entry = at.at('collectionId', position);
      if (!register.collections.has(id))
        entry.error('must name a collection or a site of the model, but this id is unknown', id);
      else if (collections.has(id)) entry.error('must not list a collection twice', id);
      collections.add(id);
    });
  });
}

function checkConfiguration(place: Place, configuration: Configuration): void {
  for (const field of ['timeCoef', 'timeCostCoef', 'distanceCostCoef'] as const)
    place.nonNegative(field, configuration[field]);
  for (const [field, units] of [['timeUnit', SECONDS_PER_UNIT] as const, ['distanceUnit', METRES_PER_UNIT] as const]) {
    const name = Unit[configuration[field]] as string | undefined;
    const expected = [...units.keys()].map((unit) => Unit[unit]).join(', ');
    if (name !== undefined && !units.has(configuration[field]))
      place.at(field).error(`must be one of ${expected}`, name);
  }
}

function checkVehicle(place: Place, vehicle: Vehicle, configuration: Configuration | undefined): void {
  const { startTime, endTime } = vehicle;
  checkGeocode(place.at('startLocation'), vehicle.startLocation);
  checkGeocode(place.at('endLocation'), vehicle.endLocation);
  place.finite('startTime', startTime);
  place.finite('endTime', endTime);
  place.nonNegative('capacity', vehicle.capacity);
  if (endTime < startTime)
    place.at('endTime').error(`must not be before startTime, which is ${figure(startTime)}`, endTime);
  const step = floatStep(Math.abs(startTime)) * (SECONDS_PER_UNIT.get(configuration?.timeUnit ?? Unit.MINUTES) ?? 0);
  if (step > COARSE_SECONDS && step < Infinity) {
    place
      .at('startTime')
      .warn(`is so large that a float holds it only to ${figure(step)} s; count from a nearer origin`, startTime);
  }
}

function checkStreet(
  place: Place,
  { geometry, duration, length }: Street,
  configuration: Configuration | undefined,
): void {
  if (geometry.length < 2) place.at('geometry').error('must have two positions or more', geometry.length);
  geometry.forEach((geocode, index) => checkGeocode(place.at('geometry', index), geocode));
  place.nonNegative('duration', duration);
  place.nonNegative('length', length);
  if (configuration === undefined) return;
  const seconds = duration * (SECONDS_PER_UNIT.get(configuration.timeUnit) ?? 0);
  const metres = (length ?? 0) * (METRES_PER_UNIT.get(configuration.distanceUnit) ?? 0);
  if (seconds > LONGEST_STREET.seconds && seconds < Infinity)
    place.at('duration').error('must not be more than a day', duration);
  if (metres > LONGEST_STREET.metres && metres < Infinity)
    place.at('length').error('must not be more than 1,000 km', length);
}

function checkGeocode(place: Place, geocode: Geocode | undefined): void {
  if (geocode === undefined) return;
  place.finite('longitude', geocode.longitude);
  place.finite('latitude', geocode.latitude);
  checkRange(place, geocode, true);
}
