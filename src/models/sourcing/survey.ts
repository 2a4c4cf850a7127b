import { NONE } from '../../engine/problem.js';
import { measure } from '../../engine/transit.js';
import type { Model } from '../../gen/dray/sourcing/v1/sourcing.js';
import { DETOUR_FACTOR, greatCircleMetric, SPEED_KMH } from '../../roads/estimate.js';
import { enforceLimits } from '../limits.js';
import type { ModelContext } from '../model.js';
import type { Place } from '../place.js';
import { NO_MAP, NOT_MEASURED, warnOfStray } from '../road-findings.js';
import { UNITS_PER_HOUR, UNITS_PER_KILOMETRE } from '../routing/units.js';
import { quote } from '../wording.js';
import type { Arc } from './arcs.js';
import type { Register } from './register.js';

/** In the model's units; 0 for what it does not measure. */
export interface MeasuredArc extends Arc {
  readonly distance: number;
  readonly time: number;
}

type Measurer = (from: number, to: number) => readonly [kilometres: number, hours: number];

/** An arc with no road is dropped if a cost or a constraint on it needs one. */
export async function measureArcs(
  place: Place,
  model: Model,
  register: Register,
  arcs: readonly Arc[],
  context: ModelContext,
): Promise<MeasuredArc[]> {
  const { timeConfig, distanceConfig } = model.dimensions;
  const measurer =
    timeConfig || distanceConfig ? await measurerOf(place, model, arcs, context) : (): [number, number] => [0, 0];
  const perKilometre = UNITS_PER_KILOMETRE.get(distanceConfig?.measurementUnit) ?? 0;
  const perHour = UNITS_PER_HOUR.get(timeConfig?.measurementUnit) ?? 0;
  return arcs.flatMap((arc) => {
    const [kilometres, hours] = measurer(arc.from, arc.to);
    if (kilometres < Infinity) return { ...arc, distance: kilometres * perKilometre, time: hours * perHour };
    const entries = [
      ...arc.rates.unitDimensionCosts,
      ...arc.rates.flowConstraints,
      ...model.nodes[arc.to].flowConstraints,
    ];
    if (entries.every(({ dimensionIds }) => dimensionIds.every((id) => register.dimensions.find(id) === 'user')))
      return { ...arc, distance: 0, time: 0 };
    const owner =
      arc.lane === NONE
        ? place.at('costModels', arc.costModel, register.costModels.ids[arc.costModel])
        : place.at('laneRates', arc.lane, register.lanes.ids[arc.lane]);
    owner.warn(
      `has no road from ${quote(register.nodes.ids[arc.from])} to ${quote(register.nodes.ids[arc.to])}, so that arc is dropped`,
    );
    return [];
  });
}

async function measurerOf(
  place: Place,
  { nodes }: Model,
  arcs: readonly Arc[],
  { roads, limits, shouldStop = () => false }: ModelContext,
): Promise<Measurer> {
  const globe = greatCircleMetric(nodes.map(({ geocode }) => geocode));
  const estimate: Measurer = (from, to) => {
    const kilometres = DETOUR_FACTOR * measure(globe, from, to);
    return [kilometres, kilometres / SPEED_KMH];
  };
  if (roads === undefined) {
    place.review.request.warn(NO_MAP);
    return estimate;
  }
  const [rows, columns] = (['from', 'to'] as const).map(
    (end) => new Map([...new Set(arcs.map((arc) => arc[end]))].map((node, i) => [node, i])),
  );
  enforceLimits(limits, [{ limit: 'maxMatrixCells', path: 'model.nodes', amount: rows.size * columns.size }]);
  const [profile] = roads.profiles;
  const positions = nodes.map(({ geocode }, node) => (rows.has(node) || columns.has(node) ? geocode : undefined));
  const table = await roads.table({ profile, positions }, [...rows.keys()], [...columns.keys()], shouldStop);
  if (table === undefined) {
    place.review.request.warn(NOT_MEASURED);
    return estimate;
  }
  for (const { site, isSwapped } of table.strays)
    warnOfStray(place.at('nodes', site, nodes[site].id).at('geocode'), [profile], isSwapped, roads);
  return (from, to) => {
    const cell = rows.get(from)! * columns.size + columns.get(to)!;
    return Number.isNaN(table.metres[cell])
      ? estimate(from, to)
      : [table.metres[cell] / 1000, table.seconds[cell] / 3600];
  };
}
