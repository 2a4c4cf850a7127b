// The responses have no field for what a plan breaks or leaves out, so that is told in warnings.
import type { Fault } from '../../base/errors.js';
import { evaluatorOf } from '../../engine/evaluate/plan.js';
import type { Explanation, PlanSchedule, Reason, RouteSchedule } from '../../engine/plan.js';
import type { Problem } from '../../engine/problem.js';
import { Review, type Place } from '../place.js';
import { figure, quote } from '../wording.js';
import { TRAVEL } from './compile.js';
import { HOME, siteOf, type SmallInput } from './input.js';

const OBSTACLES: Partial<Record<Reason['kind'], string>> = {
  capacity: 'a vehicle would be overloaded',
  tardy: 'a window would be missed',
  'no-road': 'a leg would have no road',
  penalty: 'the search ended before placing it',
};

export function shortcomings(
  input: SmallInput,
  problem: Problem,
  { routes, unserved }: PlanSchedule,
  explanations: readonly Explanation[],
): readonly Fault[] {
  const review = new Review();
  const root = review.request;
  if (unserved.length > 0) {
    if (input.isEvaluation) root.at('visitSequence').warn(`leaves out ${input.nameAll(unserved)}`);
    else
      root
        .at('model')
        .at('points')
        .warn(`the plan leaves out ${input.nameAll(unserved)}`);
  }
  for (const explanation of explanations) explainOmission(root, input, problem, explanation);

  const vehicles = input.model.NumberOfVehicles ?? 1;
  if (routes.length > vehicles) {
    root
      .at('model')
      .at('NumberOfVehicles')
      .warn(`is too few for the ${routes.length} routes of visitSequence`, vehicles);
  }
  for (const route of routes) warnOfBreaches(root, input, route);
  return review.findings().warnings;
}

function warnOfBreaches(
  root: Place,
  input: SmallInput,
  { breaches, locations, dimensions, vehicle }: RouteSchedule,
): void {
  const { sites, model } = input;
  const route = input.variant.hasFleet ? `route ${vehicle + 1} of visitSequence` : 'visitSequence';
  for (const { kind, stop, value } of breaches) {
    const site = locations[stop];
    const place = input.placeOf(root, site);
    if (kind === 'no-road') {
      place.warn(`has no road from ${quote(sites.ids[locations[stop - 1]])}, so that leg of ${route} counts as 0`);
    } else if (kind === 'tardy') {
      const arrival = `${site === HOME ? 'returns' : 'arrives'} at ${figure(dimensions[TRAVEL].start[stop])}`;
      place.at('windowEnd').warn(`is missed by ${figure(value)}: ${route} ${arrival}`, sites.items[site].windowEnd);
    }
  }
  // Loads only rise, so the last overload is the whole of it.
  const load = breaches.findLast(({ kind }) => kind === 'capacity')?.value;
  if (load === undefined) return;
  root
    .at('model')
    .at('VehicleCapacity')
    .warn(`is exceeded: ${route} carries ${figure(load)}`, model.VehicleCapacity);
}

function explainOmission(
  root: Place,
  input: SmallInput,
  problem: Problem,
  { job, impossible, reasons }: Explanation,
): void {
  const place = input.placeOf(root, siteOf(job));
  if (!impossible) {
    const obstacles = reasons.flatMap(({ kind }) => OBSTACLES[kind] ?? []);
    return place.warn(`is left out, as it did not fit this plan: ${obstacles.join(', or ')}`);
  }

  const { model, sites } = input;
  const { quantity, windowEnd } = sites.items[siteOf(job)];
  const never = 'so no vehicle could ever serve the point';
  const alone = evaluatorOf(problem).schedule({ vehicle: 0, tasks: [job] });
  const [, arrival, homecoming] = alone.dimensions[TRAVEL].start;
  const { kind, stop } = alone.breaches[0];
  if (kind === 'capacity') {
    place
      .at('quantity')
      .warn(`is more than VehicleCapacity, ${figure(model.VehicleCapacity ?? 0)}, ${never}`, quantity);
  } else if (kind === 'no-road') {
    place.warn(`has no road ${stop === 1 ? 'from' : 'to'} ${quote(sites.ids[HOME])}, ${never}`);
  } else if (stop === 1) {
    place.at('windowEnd').warn(`is before the earliest arrival, ${figure(arrival)}, ${never}`, windowEnd);
  } else {
    const closing = `the windowEnd of ${quote(sites.ids[HOME])}, ${figure(sites.items[HOME].windowEnd ?? 0)}`;
    place.warn(`means a return at ${figure(homecoming)} at the earliest, after ${closing}, ${never}`);
  }
}
