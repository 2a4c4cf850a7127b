import { remembered } from '../../../base/memo.js';
import type { Demand, Task, VehicleDimension, VehicleType } from '../../../engine/problem.js';
import type { Vehicle } from '../model.js';
import type { Service } from './service.js';
import { endSlot, startSlot } from './sites.js';
import type { Source } from './source.js';
import { NO_WINDOWS } from './tasks.js';
import { hardWindow, spanOf } from './timeline.js';

/** What a problem is compiled under, beyond the model and its options. */
export interface Terms {
  /** Whether fixed initial stops are pinned. An evaluation takes its routes as they are. */
  readonly pinsStops: boolean;
  /** By stop: the one vehicle that it may ride, NONE for none, or undefined for any. */
  readonly soleVehicles?: readonly (number | undefined)[];
}

export interface Fleet {
  readonly types: readonly VehicleType[];
  /** By vehicle: its type. */
  readonly vehicles: readonly number[];
  /** By type: its first vehicle. */
  readonly models: readonly number[];
}

const FREE: VehicleDimension = {
  layers: [],
  taskCoef: 1,
  locationCoef: 1,
  capacity: Infinity,
  transitCost: 0,
  taskCost: 0,
  locationCost: 0,
  slackCost: 0,
  tardyCost: 0,
  triggers: [],
};
const NO_OVERRIDES = new Map<number, never>();

/** Vehicles that differ in nothing that matters to this input are of one type. */
export function compileFleet(source: Source, service: Service, tasks: readonly Task[], terms: Terms): Fleet {
  const { model, roster, softLoads } = source;
  const wanted = new Set(model.stops.flatMap(({ attributes }) => attributes));
  const named = new Set(terms.soleVehicles);
  const lastOpening = model.stops.reduce((last, it) => Math.max(last, it.windows.at(-1)?.start ?? last), -Infinity);
  const serials = new Map<object, number>();
  const shared = new Set(['layers', 'traffic', 'taskOverrides']);
  const brief = (key: string, value: object): unknown =>
    value && shared.has(key) ? remembered(serials, value, () => serials.size) : value;

  const [types, models]: [VehicleType[], number[]] = [[], []];
  const byContent = new Map<string, number>();
  const vehicles = model.vehicles.map((vehicle, index) => {
    const pinned = terms.pinsStops ? roster.pinnedOn(index) : [];
    const type: VehicleType = {
      ...shiftOf(source, index),
      ...costsOf(source, index),
      maxWaiting: vehicle.maxWait < lastOpening - (vehicle.startTime ?? 0) ? vehicle.maxWait : undefined,
      dimensions: dimensionsOf(source, vehicle, service.coefOf(vehicle)),
      taskOverrides: service.overridesOf(service.coefOf(vehicle), tasks),
      locationOverrides: NO_OVERRIDES,
      compartments: undefined,
      commitment: pinned.length > 0 ? { locked: [], lockedCompartments: [], pinned, startedAt: undefined } : undefined,
    };
    const content = [
      type,
      (vehicle.alternates.length > 0 || named.has(index)) && index,
      vehicle.attributes.filter((attribute) => wanted.has(attribute)).sort(),
      softLoads.map(({ resource }) => [vehicle.startLevels[resource], vehicle.capacities[resource]]),
    ];
    return remembered(byContent, JSON.stringify(content, brief), () => {
      models.push(index);
      return types.push(type) - 1;
    });
  });
  return { types, vehicles, models };
}

function shiftOf(source: Source, index: number): Pick<VehicleType, 'start' | 'end' | 'maxDuration'> {
  const { model, sites, gauges, timeline } = source;
  const vehicle = model.vehicles[index];
  const [departure, span] = [timeline.startOf(vehicle), spanOf(vehicle)];
  // A window is the quicker to search, but is kept less closely the further it lies from the origin.
  const endsInWindow = span < Infinity && departure >= timeline.origin;
  const amount = (quantity = 0): Demand => ({ quantity, windows: NO_WINDOWS });
  const start = {
    location: sites.locationOf[startSlot(model, index)],
    demands: [
      { quantity: 0, windows: [hardWindow(departure, departure)] },
      ...gauges.map((gauge) => amount(gauge.on(vehicle).start)),
    ],
  };
  const end = {
    location: sites.locationOf[endSlot(model, index)],
    demands: [
      {
        quantity: 0,
        windows: endsInWindow ? [hardWindow(Math.min(0, departure + span), departure + span)] : NO_WINDOWS,
      },
      ...gauges.map(() => amount()),
    ],
  };
  return { start, end: vehicle.end || endsInWindow ? end : undefined, maxDuration: endsInWindow ? Infinity : span };
}

function costsOf(source: Source, index: number): Pick<VehicleType, 'fixedCost' | 'leastTasks'> {
  const { weights, model } = source;
  const { activationPenalty = 0, minStops, minStopsPenalty = 0 } = model.vehicles[index];
  const cost = minStopsPenalty * weights.min_stops;
  return {
    // The base cost has every vehicle's idle drive, which a used one is spared.
    fixedCost: activationPenalty * weights.vehicle_activation_penalty - source.idleCost(index),
    leastTasks: cost > 0 && minStops > 1 ? { count: minStops, cost } : undefined,
  };
}

function dimensionsOf({ travel, gauges, weights }: Source, vehicle: Vehicle, taskCoef: number): VehicleDimension[] {
  const { travel_duration: driving, vehicles_duration: out } = weights;
  return [
    { ...FREE, ...travel.paceOf(vehicle), taskCoef, transitCost: driving + out, taskCost: out, slackCost: out },
    ...gauges.map((gauge) => {
      const { capacity, layers = FREE.layers } = gauge.on(vehicle);
      return capacity === Infinity ? FREE : { ...FREE, capacity, layers };
    }),
  ];
}
