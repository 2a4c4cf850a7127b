import { remembered } from '../../../base/memo.js';
import type { VehicleDimension } from '../../../engine/problem.js';
import type { VehicleCostClass } from '../../../gen/dray/routing/v1/model.js';
import type { Catalogue } from '../catalogue.js';
import { Interner, type Interned } from './interner.js';
import type { TransitLayers } from './layers.js';

export type Pace = Pick<VehicleDimension, 'layers' | 'taskCoef' | 'locationCoef'>;
export type Prices = Pick<VehicleDimension, 'transitCost' | 'taskCost' | 'locationCost' | 'slackCost' | 'tardyCost'>;

export interface Tariff {
  readonly fixedCost: number;
  /** By dimension. */
  readonly prices: readonly Prices[];
}

/** Compiles each class and cost class when a vehicle first needs it. */
export class ClassCompiler {
  private readonly pacesById = new Map<string, Interned<readonly Pace[]>>();
  private readonly tariffsById = new Map<string, Interned<Tariff>>();
  private readonly distinctPaces = new Interner<readonly Pace[]>();
  private readonly distinctTariffs = new Interner<Tariff>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly layers: TransitLayers,
  ) {}

  /** By dimension. */
  paces(classId: string): Interned<readonly Pace[]> {
    return remembered(this.pacesById, classId, () => {
      const { classes, dimensions } = this.catalogue;
      const vehicleClass = classes.items[classes.indexOf(classId)];
      const paces = dimensions.items.map((dimension): Pace => {
        const stated = lastStated(vehicleClass.attributes, dimension.id);
        const layers = this.layers.ofClass(vehicleClass, dimension);
        return { layers, taskCoef: stated('taskCoef') ?? 1, locationCoef: stated('locationCoef') ?? 1 };
      });
      const content = paces.map(({ layers, taskCoef, locationCoef }) => [
        layers.map(({ metric, scale }) => [this.layers.serialOf(metric), scale]),
        taskCoef,
        locationCoef,
      ]);
      return this.distinctPaces.intern(paces, content);
    });
  }

  tariff(costClassId: string): Interned<Tariff> {
    return remembered(this.tariffsById, costClassId, () => {
      const { costClasses, dimensions } = this.catalogue;
      const costClass = costClasses.items[costClasses.indexOf(costClassId)];
      const prices = dimensions.ids.map((id) => pricesOn(costClass, id));
      return this.distinctTariffs.intern({ fixedCost: costClass.fixedCost, prices });
    });
  }
}

function pricesOn({ attributes }: VehicleCostClass, dimensionId: string): Prices {
  const stated = lastStated(attributes, dimensionId);
  return {
    transitCost: stated('transitCostCoef') ?? 0,
    taskCost: stated('taskCostCoef') ?? 0,
    locationCost: stated('locationCostCoef') ?? 0,
    slackCost: stated('slackCostCoef') ?? 0,
    tardyCost: stated('tardyCostCoef') ?? 0,
  };
}

/** Reads a field from the last of a dimension's attributes that has it. */
function lastStated<Attribute extends { readonly dimensionId: string }>(
  attributes: readonly Attribute[],
  dimensionId: string,
): <Field extends keyof Attribute>(field: Field) => Attribute[Field] | undefined {
  const own = attributes.filter((attribute) => attribute.dimensionId === dimensionId);
  return (field) => own.findLast((attribute) => attribute[field] !== undefined)?.[field];
}
