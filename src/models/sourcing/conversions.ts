import type { ProductGroup } from '../../gen/dray/sourcing/v1/sourcing.js';
import type { Place } from '../place.js';
import { figure } from '../wording.js';
import { checkUserDimension } from './check-terms.js';
import type { Register } from './register.js';

/** Two ways to the same dimension must agree this closely, which allows for ratios written to four digits. */
const AGREEMENT = 1e-3;

/** By dimension: how much of it one unit of the product makes. It reports what is wrong with the specifications. */
export function conversionsOf(place: Place, { productSpecification }: ProductGroup, register: Register): Float64Array {
  const { dimensions } = register;
  const perUnit = new Float64Array(dimensions.ids.length).fill(productSpecification.length === 0 ? 1 : NaN);
  productSpecification.forEach(({ baseDimension, targetDimension, targetPerBase }, index) => {
    const at = place.at('productSpecification', index);
    if (!checkUserDimension(at.at('baseDimension'), baseDimension, register)) return;
    if (index === 0) perUnit[dimensions.indexOf(baseDimension)] = 1;
    const base = perUnit[dimensions.indexOf(baseDimension)];
    if (Number.isNaN(base))
      return at.at('baseDimension').error('must be a dimension that an earlier specification reaches', baseDimension);
    if (targetPerBase.length !== targetDimension.length) {
      return at
        .at('targetPerBase')
        .error(`must have as many entries as targetDimension, ${targetDimension.length}`, targetPerBase.length);
    }
    targetDimension.forEach((id, i) => {
      at.nonNegative(`targetPerBase[${i}]`, targetPerBase[i]);
      if (!checkUserDimension(at.at('targetDimension', i), id, register)) return;
      const [known, implied] = [perUnit[dimensions.indexOf(id)], base * targetPerBase[i]];
      if (Number.isNaN(known)) perUnit[dimensions.indexOf(id)] = implied;
      else if (Math.abs(known - implied) > AGREEMENT * known) {
        at.at('targetDimension', i).error(
          `conflicts: a unit would make ${figure(implied)} of it, but makes ${figure(known)} already`,
          id,
        );
      }
    });
  });
  return perUnit.map((amount) => amount || 0);
}
