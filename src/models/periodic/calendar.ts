import type { Calendar, Duty, Pattern, Spread } from '../../engine/calendar/calendar.js';
import { NONE, type Problem, type VehicleType } from '../../engine/problem.js';
import type { Compiled } from '../routing/compile/index.js';

/** What sets a model of territories apart from one of deliveries. */
export interface Territories {
  readonly spreads: readonly Spread[];
}

export function compileCalendar(
  { problem, catalogue }: Compiled,
  patterns: readonly (readonly Pattern[])[],
  territories: Territories | undefined,
): Calendar {
  const { dimensions, vehicles, vehicleTypes } = problem;
  const [time, distance] = ['time', 'distance'].map((wanted) => dimensions.findIndex(({ kind }) => kind === wanted));
  const duties: Duty[] = [];
  vehicles.forEach((type, vehicle) => {
    duties[type] ??= {
      day: catalogue.dayOf(vehicle),
      isOff: time !== NONE && isDayOff(vehicleTypes[type], time),
      owner: territories ? vehicle % catalogue.vehicles.ids.length : NONE,
    };
  });
  return {
    days: catalogue.days,
    patterns,
    duties,
    workDimension: time === NONE ? distance : time,
    spreads: (territories?.spreads ?? [dailySpread(problem, duties)]).filter(
      (it) => it.factor > 0 && it.cells.length > 1,
    ),
    hidesPenalties: territories !== undefined,
  };
}

function isDayOff({ start, end }: VehicleType, time: number): boolean {
  const opens = start.demands[time].windows.map((window) => window.start);
  const closes = end?.demands[time].windows.map((window) => window.end) ?? [];
  return (
    closes.length > 0 &&
    closes.reduce((a, b) => Math.max(a, b)) === opens.reduce((a, b) => Math.min(a, b), opens[0] ?? 0)
  );
}

/** Of the whole fleet's work, over the days on which any of it works. */
function dailySpread({ vehicles }: Problem, duties: readonly Duty[]): Spread {
  const days: number[][] = [];
  vehicles.forEach((type, vehicle) => (days[duties[type].day] ??= []).push(vehicle));
  const worked = days.filter((own) => own.some((vehicle) => !duties[vehicles[vehicle]].isOff));
  return { factor: 1, cells: worked.map((own) => ({ weight: 1, vehicles: own })) };
}
