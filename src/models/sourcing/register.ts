import type { CostModel, LaneRate, Model, Node, ProductGroup } from '../../gen/dray/sourcing/v1/sourcing.js';
import { IdTable } from '../routing/catalogue.js';

export type DimensionKind = 'user' | 'time' | 'distance';

/** A model's things by id, whether it is sound or not. Everything else knows them by their positions. */
export interface Register {
  /** The user dimensions come first. */
  readonly dimensions: IdTable<DimensionKind>;
  readonly products: IdTable<ProductGroup>;
  readonly groups: IdTable<string>;
  readonly nodes: IdTable<Node>;
  readonly lanes: IdTable<LaneRate>;
  readonly costModels: IdTable<CostModel>;
}

export function registerOf({ dimensions, nodes, laneRates, costModels, productGroups }: Model): Register {
  const { userDimensions = [], timeConfig, distanceConfig } = (dimensions as Model['dimensions'] | undefined) ?? {};
  const kinds = [
    ...userDimensions.map(({ id }) => ({ id, kind: 'user' as const })),
    ...(timeConfig ? [{ id: timeConfig.id, kind: 'time' as const }] : []),
    ...(distanceConfig ? [{ id: distanceConfig.id, kind: 'distance' as const }] : []),
  ];
  const groups = [...new Set(productGroups.map(({ productGroupId }) => productGroupId))];
  const idsOf = (items: readonly { readonly id: string }[]): string[] => items.map(({ id }) => id);
  return {
    dimensions: new IdTable(
      'dimension',
      kinds.map(({ kind }) => kind),
      idsOf(kinds),
    ),
    products: new IdTable(
      'product',
      productGroups,
      productGroups.map(({ productId }) => productId),
    ),
    groups: new IdTable('product group', groups, groups),
    nodes: new IdTable('node', nodes, idsOf(nodes)),
    lanes: new IdTable('lane', laneRates, idsOf(laneRates)),
    costModels: new IdTable('cost model', costModels, idsOf(costModels)),
  };
}
