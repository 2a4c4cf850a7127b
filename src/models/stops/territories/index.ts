import { NONE } from '../../../engine/problem.js';
import { Random } from '../../../engine/random.js';
import { isCompatible } from '../compile/jobs.js';
import type { StopsModel } from '../model.js';
import { kMeans } from './k-means.js';
import { ownersOf } from './owners.js';
import type { Division, Parcel } from './parcel.js';

/**
 * Divides the units among the vehicles by capacitated k-means. By stop: the only vehicle that may serve it, or NONE if
 * it fits nowhere or is in no unit.
 */
export function territoriesOf(model: StopsModel, units: readonly (readonly number[])[], seed: number): Int32Array {
  const vehicleOf = new Int32Array(model.stops.length).fill(NONE);
  if (units.length === 0) return vehicleOf;
  const parcels = parcelsOf(model, units);
  const division: Division = {
    parcels,
    mostStops: Math.ceil(parcels.reduce((sum, { size }) => sum + size, 0) / model.vehicles.length),
    capacities: model.vehicles.map(({ clusterCapacity }) => clusterCapacity ?? Infinity),
  };
  const clustering = kMeans(division, new Random(seed));
  const owners = ownersOf(clustering, model.vehicles);
  clustering.clusterOf.forEach((cluster, unit) => {
    if (cluster !== NONE) for (const stop of units[unit]) vehicleOf[stop] = owners[cluster];
  });
  return vehicleOf;
}

function parcelsOf({ stops, vehicles }: StopsModel, units: readonly (readonly number[])[]): Parcel[] {
  const pins = new Map(
    vehicles.flatMap(({ initialStops }, vehicle) =>
      initialStops.filter(({ isFixed }) => isFixed).map(({ stop }) => [stop, vehicle] as const),
    ),
  );
  return units.map((unit) => {
    const members = unit.map((stop) => stops[stop]);
    const choosy = members.filter(({ attributes }) => attributes.length > 0);
    return {
      lon: members.reduce((sum, { location }) => sum + location.lon, 0) / unit.length,
      lat: members.reduce((sum, { location }) => sum + location.lat, 0) / unit.length,
      size: unit.length,
      weight: members.reduce((sum, { weight = 0 }) => sum + weight, 0),
      suits: (vehicle) => choosy.every((stop) => isCompatible(stop, vehicles[vehicle])),
      pinnedTo: unit.map((stop) => pins.get(stop)).find((vehicle) => vehicle !== undefined),
    };
  });
}
