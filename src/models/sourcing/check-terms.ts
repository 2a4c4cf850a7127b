// The checks of costs, ranges and constraints, wherever they stand.
import type {
  DimensionRange,
  FixedDimensionCost,
  FlowDimensionalConstraint,
  UnitDimensionCost,
} from '../../gen/dray/sourcing/v1/sourcing.js';
import type { Place } from '../place.js';
import { checkReference } from '../routing/validate/references.js';
import { figure } from '../wording.js';
import type { Register } from './register.js';

const MOST_USER_DIMENSIONS = 2;
/** An amount that must flow can be no more than this, or the solver could not tell 1e-6 from nothing beside it. */
const LARGEST_MINIMUM = 1e12;

/** What all blocks have. The wire spells their fixed costs in two ways. */
export interface BlockFields {
  readonly dimensionRanges: readonly DimensionRange[];
  readonly unitDimensionCosts: readonly UnitDimensionCost[];
  readonly FixedDimensionCosts?: readonly FixedDimensionCost[];
  readonly fixedDimensionCosts?: readonly FixedDimensionCost[];
}

export interface ArcFields {
  readonly unitDimensionCosts: readonly UnitDimensionCost[];
  readonly flowConstraints: readonly FlowDimensionalConstraint[];
}

/** Returns whether it is one. */
export function checkUserDimension(place: Place, id: string | undefined, { dimensions }: Register): boolean {
  const kind = checkReference(place, dimensions, id);
  if (kind !== undefined && kind !== 'user')
    place.error(`must name a user dimension, as only an arc has a ${kind}`, id);
  return kind === 'user';
}

export function checkBlock(place: Place, block: BlockFields, register: Register): void {
  block.dimensionRanges.forEach(({ dimensionId, minRange, maxRange, flowPenalty }, index) => {
    const at = place.at('dimensionRanges', index);
    checkUserDimension(at.at('dimensionId'), dimensionId, register);
    checkBounds(at, ['minRange', minRange], ['maxRange', maxRange]);
    at.nonNegative('flowPenalty', flowPenalty);
  });
  const field = block.FixedDimensionCosts ? 'FixedDimensionCosts' : 'fixedDimensionCosts';
  block[field]?.forEach(({ dimensionIds, fixedCost }, index) => {
    const at = place.at(field, index);
    dimensionIds.forEach((id, i) => checkUserDimension(at.at('dimensionIds', i), id, register));
    at.nonNegative('fixedCost', fixedCost);
  });
  checkUnitCosts(place, block.unitDimensionCosts, register, false);
}

export function checkArc(place: Place, { unitDimensionCosts, flowConstraints }: ArcFields, register: Register): void {
  checkUnitCosts(place, unitDimensionCosts, register, true);
  checkConstraints(place, flowConstraints, register);
}

export function checkConstraints(
  place: Place,
  constraints: readonly FlowDimensionalConstraint[],
  register: Register,
): void {
  constraints.forEach((constraint, index) => {
    const at = place.at('flowConstraints', index);
    checkDimensions(at, constraint, register, true);
    checkBounds(at, ['flowMin', constraint.flowMin], ['flowMax', constraint.flowMax]);
  });
}

function checkUnitCosts(place: Place, costs: readonly UnitDimensionCost[], register: Register, isOnArc: boolean): void {
  costs.forEach((cost, index) => {
    const at = place.at('unitDimensionCosts', index);
    checkDimensions(at, cost, register, isOnArc);
    at.finite('costPerUnit', cost.costPerUnit);
    const count = cost.dimensionIds.filter((id) => register.dimensions.find(id) === 'user').length;
    if (count > MOST_USER_DIMENSIONS)
      at.at('dimensionIds').error(`must not have more than ${MOST_USER_DIMENSIONS} user dimensions`, count);
  });
}

function checkDimensions(
  place: Place,
  { dimensionIds, dimensionCoefficients }: Pick<UnitDimensionCost, 'dimensionIds' | 'dimensionCoefficients'>,
  register: Register,
  isOnArc: boolean,
): void {
  dimensionIds.forEach((id, i) => {
    if (isOnArc) checkReference(place.at('dimensionIds', i), register.dimensions, id);
    else checkUserDimension(place.at('dimensionIds', i), id, register);
  });
  dimensionCoefficients.forEach((coefficient, i) => place.finite(`dimensionCoefficients[${i}]`, coefficient));
  const { length } = dimensionCoefficients;
  if (length > 0 && length !== dimensionIds.length) {
    place
      .at('dimensionCoefficients')
      .error(`must be empty, or have as many entries as dimensionIds, ${dimensionIds.length}`, length);
  }
}

function checkBounds(place: Place, [minField, min]: [string, number], [maxField, max]: [string, number]): void {
  if (min !== -Infinity) place.finite(minField, min);
  if (max !== Infinity) place.finite(maxField, max);
  if (min > max) place.at(minField).error(`must not be above ${maxField}, which is ${figure(max)}`, min);
  else if (min > LARGEST_MINIMUM && min < Infinity)
    place.at(minField).error('must not be above 1e12; use a larger unit', min);
  else if (max < -LARGEST_MINIMUM && max > -Infinity) place.at(maxField).error('must not be below -1e12', max);
}
