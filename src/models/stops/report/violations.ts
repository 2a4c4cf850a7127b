import type { Breach, RouteSchedule } from '../../../engine/plan.js';
import { figure, quote } from '../../wording.js';
import type { Gauge } from '../compile/gauges.js';
import { isCompatible } from '../compile/jobs.js';
import { TIME, type Source } from '../compile/source.js';
import { spanOf } from '../compile/timeline.js';
import type { Stop, Vehicle } from '../model.js';
import { timestamps } from './timestamp.js';

/** A rule that a route breaks, in the format's terms. A time is in seconds since 1970. */
export interface Violation {
  /** Absent if it concerns the route as a whole. */
  readonly stop?: Stop;
  readonly constraint: string;
  readonly message: string;
  readonly limit?: number;
  readonly value?: number;
}

/** In order along the route. A limit on the whole route is listed once, with the route's total. */
export function violationsOf(source: Source, route: RouteSchedule): Violation[] {
  const all = route.breaches.flatMap((breach) => translate(source, route, breach));
  const totals = new Map(all.filter(({ stop }) => stop === undefined).map((it) => [it.constraint, it]));
  return [...all.filter(({ stop }) => stop !== undefined), ...totals.values()];
}

function translate(source: Source, route: RouteSchedule, breach: Breach): Violation[] {
  const { model, roster, timeline, gauges } = source;
  const vehicle = model.vehicles[route.vehicle];
  const stopOf = (task: number): Stop | undefined => model.stops[roster.stopOf[task]];
  const [stop, other] = [stopOf(route.tasks[breach.stop - 1]), quote(stopOf(breach.otherTask)?.id ?? '')];
  const { legEnd, start } = route.dimensions[TIME];
  const shift = timeline.shiftOf(vehicle);
  const here = (constraint: string, message: string): Violation[] => [{ stop, constraint, message }];
  switch (breach.kind) {
    case 'capacity':
      return onGauge(source, gauges[breach.dimension - 1].subject, stop, breach);
    case 'tardy':
    case 'duration': {
      if (stop === undefined) return overtime(vehicle, legEnd[breach.stop] - start[0]);
      const value = legEnd[breach.stop] + shift;
      const limit = (stop.windows.findLast(({ end }) => end < value) ?? stop.windows[0]).end;
      const [arrival, close] = [value, limit].map(timestamps(vehicle.utcOffsetSeconds));
      const message = `the vehicle arrives at ${arrival}, after the window that closes at ${close}`;
      return [{ stop, constraint: 'start_time_windows', message, limit, value }];
    }
    case 'slack':
      return [{ stop, ...overLimit('maximum_wait_stop', 'the wait in seconds', 'max_wait', breach) }];
    case 'waiting':
      return [overLimit('maximum_wait_vehicle', 'the sum of the waits in seconds', 'max_wait', breach)];
    case 'mixing':
      return here('mixing_items', 'its items meet others of their kind on board, or are unloaded without being there');
    case 'pairing': {
      const constraint = isOrdered(source, route.tasks[breach.stop - 1], breach.otherTask) ? 'precedence' : 'groups';
      return here(constraint, `${other} must be on the same route, and is not`);
    }
    case 'precedence':
      // The engine reports a pair at both its stops.
      return route.tasks.indexOf(breach.otherTask) < breach.stop
        ? []
        : here('precedence', `it must come after ${other}`);
    case 'successor':
      return here('precedence', `the stop that it directly precedes must come next, not ${other}`);
    case 'predecessor':
      return here('precedence', `the stop that it directly succeeds must come just before it, not ${other}`);
    case 'vehicle':
      if (stop && !isCompatible(stop, vehicle)) return here('attributes', 'the vehicle has none of its attributes');
      // The engine blames all of a unit's stops for any one's attributes.
      return isUnitCompatible(source, route.tasks[breach.stop - 1], vehicle)
        ? here('territory', 'it is not in the cluster of this vehicle')
        : [];
    default:
      return here('roads', 'no road leads here from the stop before, so that leg counts as 0');
  }
}

function onGauge({ model }: Source, subject: Gauge['subject'], stop: Stop | undefined, breach: Breach): Violation[] {
  switch (subject.kind) {
    case 'stops':
      return [overLimit('maximum_stops', 'the number of stops', 'max_stops', breach)];
    case 'alternates':
      return [overLimit('alternate_stops', 'the number of alternates', 'the most', breach)];
    case 'distance':
      return [overLimit('distance_limit', 'the distance in metres', 'max_distance', breach)];
    case 'limit':
      return [overLimit('limits', 'the sum of the measure', 'the limit', breach)];
    case 'load': {
      // The level at the route's end is that after its last stop.
      if (stop === undefined) return [];
      const name = model.resources[subject.resource];
      const constraint = `capacity_${name}`;
      const value = subject.isFlipped ? breach.limit - breach.value : breach.value;
      if (value >= 0) return [{ stop, ...overLimit(constraint, `the load of ${quote(name)}`, 'the capacity', breach) }];
      const message = `the load of ${quote(name)} falls to ${figure(value)}, as more is unloaded than is on board`;
      return [{ stop, constraint, message, limit: 0, value }];
    }
  }
}

/** The engine knows only the nearer of the two limits. */
export function overtime(vehicle: Vehicle, duration: number): Violation[] {
  const { startTime = 0, endTime, maxDuration } = vehicle;
  const isPast = (limit: number): boolean => limit === spanOf(vehicle) || duration > limit;
  const [ends, due] = [startTime + duration, Math.min(endTime, startTime + duration)].map(
    timestamps(vehicle.utcOffsetSeconds),
  );
  const late = {
    constraint: 'vehicle_end_time',
    message: `the route ends at ${ends}, where end_time is ${due}`,
    limit: endTime,
    value: startTime + duration,
  };
  const figures = { limit: maxDuration, value: duration };
  return [
    ...(isPast(endTime - startTime) ? [late] : []),
    ...(isPast(maxDuration) ? [overLimit('maximum_duration', 'the duration in seconds', 'max_duration', figures)] : []),
  ];
}

function overLimit(
  constraint: string,
  what: string,
  field: string,
  { limit, value }: Pick<Breach, 'limit' | 'value'>,
): Violation {
  return { constraint, message: `${what} is ${figure(value)}, where ${field} is ${figure(limit)}`, limit, value };
}

/** Whether precedences tie two stops of a unit, rather than a group. */
function isOrdered({ roster }: Source, stop: number, other: number): boolean {
  const { precedences } = roster.units[roster.jobOf[stop]];
  const reached = new Set([stop]);
  for (const from of reached) {
    for (const { earlier, later } of precedences)
      if (earlier === from || later === from) reached.add(earlier).add(later);
  }
  return reached.has(other);
}

function isUnitCompatible({ model, roster }: Source, task: number, vehicle: Vehicle): boolean {
  return roster.units[roster.jobOf[task]].stops.every((stop) => isCompatible(model.stops[stop], vehicle));
}
