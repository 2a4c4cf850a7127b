import type { Call, Demand, Dimension, Window } from '../../../engine/problem.js';
import type * as wire from '../../../gen/dray/routing/v1/model.js';
import type { DimensionEntry, IdTable } from '../catalogue.js';

const NO_WINDOWS: readonly Window[] = [];
const NO_DEMAND: Demand = { quantity: 0, windows: NO_WINDOWS };
const NO_CALL: Call = { quantity: 0, arrivalWindows: NO_WINDOWS, departureWindows: NO_WINDOWS };

/**
 * Lays attributes over one another, dimension by dimension. A later one replaces the quantity only if it has one, and
 * a list of windows only if its own is not empty.
 */
export class AttributeCompiler {
  private readonly noDemands: readonly Demand[];
  private readonly noCalls: readonly Call[];
  private readonly earliestWindow: number[];

  constructor(private readonly dimensions: IdTable<DimensionEntry>) {
    this.noDemands = dimensions.items.map(() => NO_DEMAND);
    this.noCalls = dimensions.items.map(() => NO_CALL);
    this.earliestWindow = dimensions.items.map(() => Infinity);
  }

  demands(attributes: readonly wire.Vehicle_Task_Attribute[]): readonly Demand[] {
    if (attributes.length === 0) return this.noDemands;
    const demands = this.noDemands.slice();
    for (const { dimensionId, quantity, windows } of attributes) {
      const d = this.dimensions.indexOf(dimensionId);
      demands[d] = { quantity: quantity ?? demands[d].quantity, windows: this.windows(d, windows, demands[d].windows) };
    }
    return demands;
  }

  calls(attributes: readonly wire.Location_Attribute[]): readonly Call[] {
    if (attributes.length === 0) return this.noCalls;
    const calls = this.noCalls.slice();
    for (const { dimensionId, quantity, arrivalWindows, departureWindows } of attributes) {
      const d = this.dimensions.indexOf(dimensionId);
      calls[d] = {
        quantity: quantity ?? calls[d].quantity,
        arrivalWindows: this.windows(d, arrivalWindows, calls[d].arrivalWindows),
        departureWindows: this.windows(d, departureWindows, calls[d].departureWindows),
      };
    }
    return calls;
  }

  /** Ask last: a dimension's origin is the earliest of the windows compiled so far. */
  compileDimensions(): Dimension[] {
    return this.dimensions.items.map(({ kind, tardyMax }, d) => ({
      kind,
      overloadMax: tardyMax,
      origin: this.earliestWindow[d] === Infinity ? 0 : this.earliestWindow[d],
    }));
  }

  private windows(d: number, windows: readonly wire.Window[], beneath: readonly Window[]): readonly Window[] {
    if (windows.length === 0) return beneath;
    const dimension = this.dimensions.items[d];
    return windows.map(({ start, end, slackMax = -1, tardyMax = -1, slackCostCoef = 0, tardyCostCoef = 0 }) => {
      this.earliestWindow[d] = Math.min(this.earliestWindow[d], start);
      return {
        start,
        end,
        slackMax: slackMax < 0 ? dimension.slackMax : slackMax,
        tardyMax: tardyMax < 0 ? dimension.tardyMax : tardyMax,
        slackCost: slackCostCoef,
        tardyCost: tardyCostCoef,
      };
    });
  }
}
