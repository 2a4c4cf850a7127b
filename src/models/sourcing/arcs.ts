import { NONE } from '../../engine/problem.js';
import type { Model } from '../../gen/dray/sourcing/v1/sourcing.js';
import { enforceLimits } from '../limits.js';
import type { ModelLimits } from '../model.js';
import type { Place } from '../place.js';
import type { ArcFields } from './check-terms.js';
import type { Register } from './register.js';

/** A way from one node to another. */
export interface Arc {
  readonly from: number;
  readonly to: number;
  /** One of these two is NONE. */
  readonly lane: number;
  readonly costModel: number;
  readonly rates: ArcFields;
  /** At least one. */
  readonly products: readonly number[];
}

/** Of a sound model: its lanes, and then each cost model's arcs. */
export function findArcs(place: Place, model: Model, { nodes, products }: Register, limits: ModelLimits): Arc[] {
  const arcs: Arc[] = [];
  let flows = 0;
  const allowed = model.nodes.map(({ allowableSources }) =>
    allowableSources.length > 0 ? nodes.indicesOf(allowableSources) : undefined,
  );
  const add = (arc: Arc): void => {
    if (arc.products.length === 0 || allowed[arc.to]?.has(arc.from) === false) return;
    flows += arc.products.length;
    if (flows <= limits.maxFlows) arcs.push(arc);
  };
  const all = [...products.ids.keys()];
  const inGroups = (among: readonly number[], groups: readonly string[]): readonly number[] =>
    groups.length === 0 ? among : among.filter((product) => groups.includes(products.items[product].productGroupId));
  model.laneRates.forEach((rates, lane) => {
    const carried = inGroups(
      rates.productIds.length > 0 ? [...products.indicesOf(rates.productIds)] : all,
      rates.productGroupIds,
    );
    if (carried.length === 0)
      place.at('laneRates', lane, rates.id).warn('carries nothing, as none of its products is in its groups');
    add({
      from: nodes.indexOf(rates.source),
      to: nodes.indexOf(rates.destination),
      lane,
      costModel: NONE,
      rates,
      products: carried,
    });
  });
  const consumed = model.nodes.map(({ consumption }) =>
    consumption.map(({ productId }) => products.indexOf(productId)),
  );
  model.costModels.forEach((rates, costModel) => {
    const from = nodes.indexOf(rates.source);
    consumed.forEach(
      (wanted, to) =>
        to !== from &&
        add({ from, to, lane: NONE, costModel, rates, products: inGroups(wanted, rates.productGroupIds) }),
    );
  });
  enforceLimits(limits, [{ limit: 'maxFlows', path: 'model', amount: flows }]);
  return arcs;
}
