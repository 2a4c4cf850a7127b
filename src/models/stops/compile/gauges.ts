import type { Dimension, Layer } from '../../../engine/problem.js';
import { measure } from '../../../engine/transit.js';
import type { Stop, StopsModel, Vehicle } from '../model.js';
import type { StopsOptions } from '../options.js';
import { isLimited } from './switches.js';
import type { Travel } from './travel.js';

/** A dimension other than time: something that adds up along a route, and has a limit. */
export interface Gauge {
  readonly subject:
    | { readonly kind: 'stops' | 'alternates' | 'distance' | 'limit' }
    /** A resource that is only unloaded is counted the other way round: as how much has gone. */
    | { readonly kind: 'load'; readonly resource: number; readonly isFlipped: boolean };
  readonly dimension: Dimension;
  quantityOf(stop: Stop): number;
  on(vehicle: Vehicle): { readonly capacity: number; readonly start?: number; readonly layers?: readonly Layer[] };
}

const LENGTH: Dimension = { kind: 'distance', overloadMax: 0, origin: 0, isPrecise: true };
const LOAD: Dimension = { ...LENGTH, kind: 'capacity', hasNoPreload: true };

/** Only those whose limit some route could pass. */
export function findGauges(model: StopsModel, options: StopsOptions, travel: Travel): Gauge[] {
  const { vehicles, resources } = model;
  const ordinary = model.stops.filter(({ isAlternate }) => !isAlternate).length;
  const mostStops = (vehicle: Vehicle): number => ordinary + vehicle.alternates.length;
  const longestLeg = vehicles.some(({ maxDistance }) => maxDistance < Infinity) ? boundOnLegs(travel.distance) : 0;
  const binding = (limit: number, most: number): number => (limit < most ? limit : Infinity);
  const gauges: Gauge[] = [
    ...resources.flatMap((name, resource) => (isLimited(name, options) ? loadGauge(model, resource) : [])),
    {
      subject: { kind: 'stops' },
      dimension: LOAD,
      quantityOf: () => 1,
      on: (vehicle) => ({ capacity: binding(vehicle.maxStops, mostStops(vehicle)) }),
    },
    {
      subject: { kind: 'alternates' },
      dimension: LOAD,
      quantityOf: ({ isAlternate }) => (isAlternate ? 1 : 0),
      on: ({ alternates }) => ({ capacity: binding(1, alternates.length) }),
    },
    {
      subject: { kind: 'distance' },
      dimension: LENGTH,
      quantityOf: () => 0,
      on: (vehicle) => ({
        capacity: binding(vehicle.maxDistance, (mostStops(vehicle) + 1) * longestLeg),
        layers: travel.distance,
      }),
    },
    {
      subject: { kind: 'limit' },
      dimension: LENGTH,
      quantityOf: () => 0,
      on: ({ limit }) => ({ capacity: limit?.value ?? Infinity, layers: limit && travel.layersOf(limit.measure) }),
    },
  ];
  return gauges.filter((gauge) => vehicles.some((vehicle) => gauge.on(vehicle).capacity < Infinity));
}

function loadGauge({ stops, vehicles }: StopsModel, resource: number): Gauge[] {
  const total = (sign: number): number =>
    stops.reduce((sum, it) => sum + Math.max(0, sign * it.quantities[resource]), 0);
  const [loaded, unloaded] = [total(-1), total(1)];
  const isFlipped = loaded === 0;
  const subject = { kind: 'load', resource, isFlipped } as const;
  const quantityOf = ({ quantities }: Stop): number => (isFlipped ? quantities[resource] : 0 - quantities[resource]);
  const on: Gauge['on'] = ({ capacities, startLevels }) =>
    isFlipped ? { capacity: startLevels[resource] } : { capacity: capacities[resource], start: startLevels[resource] };

  const hasRoom = ({ capacities, startLevels }: Vehicle): boolean =>
    startLevels[resource] >= unloaded && startLevels[resource] + loaded <= capacities[resource];
  if (vehicles.every(hasRoom)) return [];
  return [{ subject, dimension: LOAD, quantityOf, on }];
}

/** No leg is longer. */
function boundOnLegs(layers: readonly Layer[]): number {
  const [{ metric, scale }] = layers;
  if (layers.length > 1) return Infinity;
  let most = 0;
  if (metric.kind === 'dense') for (const value of metric.values) most = Math.max(most, value);
  else if (metric.kind !== 'greatCircle') return Infinity;
  else for (const to of metric.latitude.keys()) most = Math.max(most, 2 * measure(metric, 0, to) || 0);
  return most * scale;
}
