import { remembered } from '../../base/memo.js';
import { findUnits } from '../../models/stops/compile/units.js';
import type { StopsModel } from '../../models/stops/model.js';
import type { Scene, Site, Task } from '../types.js';
import type { Presenter } from './presenter.js';

const SECONDS_PER_DAY = 86_400;

/** A stops model as a scene. A stop is the task and the site of the same number; the vehicles' places follow. */
export class StopsStage {
  readonly scene: Presenter['scene'];
  /** By vehicle. */
  readonly termini: readonly { readonly start?: number; readonly end?: number }[];
  /** In seconds since 1970: the first midnight on the clock of the vehicle that starts first. */
  readonly midnight: number;

  constructor(model: StopsModel, pins: readonly number[]) {
    const { stops, vehicles, resources } = model;
    const [first] = vehicles.filter((it) => it.startTime !== undefined).sort((a, b) => a.startTime! - b.startTime!);
    const firstDay = first && Math.floor((first.startTime! + first.utcOffsetSeconds) / SECONDS_PER_DAY);
    this.midnight = first ? firstDay * SECONDS_PER_DAY - first.utcOffsetSeconds : 0;

    const sites = stops.map(({ location }): Site => ({ name: '', point: [location.lon, location.lat] }));
    const depots = new Map<string, number>();
    const siteAt = (place: StopsModel['vehicles'][number]['start']): number | undefined =>
      place &&
      remembered(
        depots,
        `${place.lon} ${place.lat}`,
        () => sites.push({ name: '', point: [place.lon, place.lat] }) - 1,
      );
    this.termini = vehicles.map(({ start, end }) => ({ start: siteAt(start), end: siteAt(end) }));
    this.scene = {
      model: 'stops',
      ground: 'globe',
      time: 'clock',
      firstDay,
      distanceUnit: 'km',
      measures: resources.map((name) => ({ name: name === 'default' ? 'Load' : name })),
      sites,
      vehicles: vehicles.map(({ id, capacities }) => ({
        name: id,
        capacities: capacities.map((capacity) => (capacity === Infinity ? null : capacity)),
      })),
      tasks: this.tasksOf(model),
      canPin: true,
      pins,
    };
  }

  private tasksOf(model: StopsModel): Scene['tasks'] {
    const unitOf = new Map(findUnits(model).flatMap(({ stops }) => stops.map((stop) => [stop, stops[0]])));
    const needs = new Map<number, number[]>();
    for (const { earlier, later } of model.precedences) remembered(needs, later, () => []).push(earlier);
    const fixed = new Set(
      model.vehicles.flatMap((it) => it.initialStops.flatMap(({ stop, isFixed }) => (isFixed ? stop : []))),
    );
    return model.stops.map(({ id, isAlternate, windows }, stop): Task => ({
      name: id,
      kind: 'stop',
      site: stop,
      unit: unitOf.get(stop) ?? stop,
      needs: needs.get(stop),
      windows: windows.map(({ start, end }) => [start - this.midnight, end - this.midnight]),
      hold: isAlternate ? 'alternate' : fixed.has(stop) ? 'fixed' : undefined,
    }));
  }
}
