import { remembered } from '../../../base/memo.js';
import type { Filter, Job } from '../../../engine/problem.js';
import type { Stop, Vehicle } from '../model.js';
import type { Fleet, Terms } from './fleet.js';
import type { Source } from './source.js';
import { isPair } from './tasks.js';
import type { Unit } from './units.js';

export function isCompatible({ attributes }: Stop, vehicle: Vehicle): boolean {
  return attributes.length === 0 || attributes.some((attribute) => vehicle.attributes.includes(attribute));
}

export function compileJobs(source: Source, fleet: Fleet, { soleVehicles = [] }: Terms): Job[] {
  const { model, roster, weights } = source;
  const filters = new Map<string, { filter: Filter | undefined }>();
  const carriersOf = ({ stops }: Unit): Filter | undefined => {
    const needs = stops.map((stop) => [model.stops[stop].attributes, soleVehicles[stop]]);
    return remembered(filters, JSON.stringify(needs), () => {
      const suits = (vehicle: number, stop: number): boolean =>
        (soleVehicles[stop] ?? vehicle) === vehicle && isCompatible(model.stops[stop], model.vehicles[vehicle]);
      const types = [...fleet.models.keys()].filter((type) => stops.every((stop) => suits(fleet.models[type], stop)));
      return {
        filter: types.length === fleet.models.length ? undefined : { inclusive: true, members: new Set(types) },
      };
    }).filter;
  };

  const units = roster.units.map((unit): Job => {
    const isBundle = unit.stops.length > 1 && !isPair(unit);
    return {
      tasks: unit.stops,
      order: isBundle ? unit.precedences.map(({ earlier, later }) => [earlier, later]) : undefined,
      penalty: weights.unplanned_penalty * unit.stops.reduce((sum, it) => sum + model.stops[it].unplannedPenalty, 0),
      vehicleTypes: carriersOf(unit),
      compartments: undefined,
    };
  });
  return [...units, ...roster.copies.flatMap((_, vehicle) => alternateJobs(source, vehicle, fleet.vehicles[vehicle]))];
}

/** Each has the whole penalty, so serving any one saves it. The base cost takes the others' off again. */
function alternateJobs(source: Source, vehicle: number, type: number): Job[] {
  const { copies, jobOf } = source.roster;
  const tasks = [...copies[vehicle].values()];
  const penalty = source.weights.unplanned_penalty * source.alternatesPenalty(vehicle);
  const vehicleTypes = { inclusive: true, members: new Set([type]) };
  return tasks.map((task) => ({
    tasks: [task],
    rivals: tasks.length > 1 ? tasks.filter((other) => other !== task).map((other) => jobOf[other]) : undefined,
    penalty,
    vehicleTypes,
    compartments: undefined,
  }));
}
