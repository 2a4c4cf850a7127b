import { remembered } from '../../../base/memo.js';
import type { Call, Cargo, Filter, Location, Task, Window } from '../../../engine/problem.js';
import type { Stop } from '../model.js';
import type { Service } from './service.js';
import { isPricedAtLocation } from './sites.js';
import { TIME, type Source } from './source.js';
import { hardWindow } from './timeline.js';
import type { Unit } from './units.js';

export const NO_WINDOWS: readonly Window[] = [];
const NO_CALL: Call = { quantity: 0, arrivalWindows: NO_WINDOWS, departureWindows: NO_WINDOWS };

/** The engine plans these far faster than other units of several stops. */
export function isPair({ stops, precedences }: Unit): boolean {
  return stops.length === 2 && precedences.length === 1 && !precedences[0].isDirect;
}

export function compileLocations(source: Source): Location[] {
  const { model, sites, gauges } = source;
  const calls = [NO_CALL, ...gauges.map(() => NO_CALL)];
  const plain = { calls };
  return sites.points.map((point, slot) => {
    if (point === undefined) return { calls, isNowhere: true };
    if (slot >= model.stops.length || !isPricedAtLocation(model.stops[slot])) return plain;
    return { calls: calls.with(TIME, { ...NO_CALL, arrivalWindows: latenessOf(source, model.stops[slot]) }) };
  });
}

export function compileTasks(source: Source, service: Service): Task[] {
  const { model, roster, sites, gauges, timeline, weights } = source;
  const only = (task: number): Filter => ({ inclusive: true, members: new Set([task]) });
  const direct = model.precedences.filter(({ isDirect }) => isDirect);
  const predecessors = new Map(direct.map(({ earlier, later }) => [later, only(earlier)]));
  const successors = new Map(direct.map(({ earlier, later }) => [earlier, only(later)]));
  const pickups = new Set(roster.units.filter(isPair).map(({ stops }) => stops[0]));
  const setups = setupsOf(source, service);
  const numberOf = numbering();

  return roster.stopOf.map((index, task): Task => {
    const stop = model.stops[index];
    const windows = stop.windows.length > 0 ? windowsOf(source, stop) : latenessOf(source, stop);
    const earlyCost = (stop.earlyPenalty ?? 0) * weights.early_arrival_penalty;
    const target = (stop.target ?? -Infinity) - timeline.zero;
    const cargo = stop.mixingItems
      .filter(({ quantity }) => quantity !== 0)
      .map(({ kind, name, quantity }): Cargo => ({ kind: numberOf.kind(kind), name: numberOf.name(name), quantity }));
    return {
      job: roster.jobOf[task],
      location: sites.locationOf[index],
      isPickup: pickups.has(index),
      demands: [
        { quantity: service.quantityOf(stop.duration), windows },
        ...gauges.map((gauge) => ({ quantity: gauge.quantityOf(stop), windows: NO_WINDOWS })),
      ],
      firstInTrip: false,
      lastInTrip: false,
      predecessors: predecessors.get(index),
      successors: successors.get(index),
      setup: setups.get(index),
      earliness: earlyCost > 0 && target > 0 ? { target, cost: earlyCost } : undefined,
      cargo: cargo.length > 0 ? cargo : undefined,
    };
  });
}

/** Those that close before any vehicle starts are left out, unless all do. */
function windowsOf({ timeline: { zero } }: Source, { windows, maxWait }: Stop): Window[] {
  return windows
    .filter(({ end }, at) => end >= zero || at === windows.length - 1)
    .map(({ start, end }) => ({
      ...hardWindow(Math.min(Math.max(start, zero), end) - zero, end - zero),
      slackMax: maxWait,
    }));
}

/** A window that is open from the first, and may be missed at a price. */
function latenessOf({ timeline, weights }: Source, { target, latePenalty = 0 }: Stop): readonly Window[] {
  const tardyCost = latePenalty * weights.late_arrival_penalty;
  if (target === undefined || tardyCost === 0) return NO_WINDOWS;
  const end = target - timeline.zero;
  return [{ ...hardWindow(Math.min(0, end), end), tardyMax: Infinity, tardyCost }];
}

/** By stop. */
function setupsOf({ model }: Source, service: Service): Map<number, Task['setup']> {
  const setups = new Map<number, Task['setup']>();
  model.durationGroups.forEach(({ stops, duration }, group) => {
    const setup = { group, quantity: service.quantityOf(duration) };
    if (setup.quantity > 0) for (const stop of stops) setups.set(stop, setup);
  });
  return setups;
}

function numbering(): Record<'kind' | 'name', (text: string) => number> {
  const counter = (numbers = new Map<string, number>()): ((text: string) => number) => {
    return (text) => remembered(numbers, text, () => numbers.size);
  };
  return { kind: counter(), name: counter() };
}
