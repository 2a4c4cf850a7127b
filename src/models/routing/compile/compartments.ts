import type { CompartmentSet } from '../../../engine/problem.js';
import type { Vehicle_Capacity } from '../../../gen/dray/routing/v1/model.js';
import type { Catalogue } from '../catalogue.js';
import { Interner, type Interned } from './interner.js';

/** By dimension; Infinity where none is given. */
export function compileCapacities({ dimensions }: Catalogue, capacities: readonly Vehicle_Capacity[]): number[] {
  const limits = dimensions.ids.map(() => Infinity);
  for (const { dimensionId, capacity } of capacities) limits[dimensions.indexOf(dimensionId)] = capacity;
  return limits;
}

/** By id. */
export function compileCompartmentSets(catalogue: Catalogue): Map<string, Interned<CompartmentSet>> {
  const compartments = catalogue.compartments.items.map(({ capacities }, index) => ({
    index,
    capacities: compileCapacities(catalogue, capacities),
  }));
  const distinct = new Interner<CompartmentSet>();
  const sets = new Map<string, Interned<CompartmentSet>>();
  for (const { id, compartmentIds: members, groupLimits } of catalogue.compartmentSets.items) {
    const set: CompartmentSet = {
      compartments: members.map((member) => compartments[catalogue.compartments.indexOf(member)]),
      groupLimits: groupLimits.map(({ compartmentIds, coefficients, dimensionId, limit, checkStandingState }) => {
        const weights = new Map(compartmentIds.map((member, i) => [member, coefficients[i]]));
        return {
          dimension: catalogue.dimensions.indexOf(dimensionId),
          coefficients: members.map((member) => weights.get(member) ?? 0),
          limit,
          afterEveryTask: checkStandingState ?? false,
        };
      }),
    };
    sets.set(id, distinct.intern(set));
  }
  return sets;
}
