import type { FlowDimensionalConstraint, UnitDimensionCost } from '../../gen/dray/sourcing/v1/sourcing.js';
import type { BlockFields } from './check-terms.js';
import { combine, type Block, type Terms } from './network.js';
import type { Register } from './register.js';
import type { MeasuredArc } from './survey.js';

/** One product's part in a block. */
export interface Amount {
  readonly product: number;
  readonly terms: Terms;
}

/** Turns a sound model's costs, ranges and constraints into figures for one unit of a product. */
export class Rates {
  constructor(
    private readonly register: Register,
    /** By product and dimension. */
    private readonly conversions: readonly Float64Array[],
  ) {}

  unitCost(costs: readonly UnitDimensionCost[], product: number, arc?: MeasuredArc): number {
    let sum = 0;
    for (const { dimensionIds, dimensionCoefficients, costPerUnit } of costs) {
      sum += dimensionIds.reduce(
        (cost, id, i) => cost * (dimensionCoefficients[i] ?? 1) * this.perUnit(id, product, arc),
        costPerUnit,
      );
    }
    return sum;
  }

  /** What a unit on an arc counts for in a constraint. */
  weight(
    { dimensionIds, dimensionCoefficients }: FlowDimensionalConstraint,
    product: number,
    arc: MeasuredArc,
  ): number {
    if (dimensionIds.length === 0) return 1;
    return dimensionIds.reduce(
      (sum, id, i) => sum + (dimensionCoefficients[i] ?? 1) * this.perUnit(id, product, arc),
      0,
    );
  }

  block(fields: BlockFields, amounts: readonly Amount[]): Block {
    const weighted = (weightOf: (product: number) => number): Terms =>
      combine(amounts.map(({ product, terms }) => [terms, weightOf(product)]));
    const isCounted = (ids: readonly string[], product: number): boolean =>
      ids.length === 0 || ids.some((id) => this.perUnit(id, product) > 0);
    return {
      unitCosts: weighted((product) => this.unitCost(fields.unitDimensionCosts, product)),
      ranges: fields.dimensionRanges.map(({ dimensionId, minRange: min, maxRange: max, flowPenalty: penalty }) => ({
        terms: weighted((product) => this.perUnit(dimensionId, product)),
        min,
        max,
        penalty,
      })),
      charges: (fields.FixedDimensionCosts ?? fields.fixedDimensionCosts ?? []).map(
        ({ dimensionIds, fixedCost: cost }) => ({
          columns: weighted((product) => +isCounted(dimensionIds, product)).columns,
          cost,
        }),
      ),
    };
  }

  private perUnit(id: string, product: number, arc?: MeasuredArc): number {
    const dimension = this.register.dimensions.indexOf(id);
    const kind = this.register.dimensions.items[dimension];
    return kind === 'user' ? this.conversions[product][dimension] : arc![kind];
  }
}
