import type { Place } from '../../place.js';
import type { Catalogue } from '../catalogue.js';
import { checkAmount } from './attributes.js';
import { checkEach, checkReference } from './references.js';

export function checkRules(model: Place, { rules, dimensions }: Catalogue): void {
  checkEach(model, 'transitRules', rules, (place, rule) => {
    const dimension = checkReference(place.at('dimensionId'), dimensions, rule.dimensionId);
    if (rule.useStandingState === false && !rule.useTransitState) {
      place.warn('has both useStandingState and useTransitState off, so its breaks are never taken');
    }
    rule.triggers.forEach(({ value, quantity }, index) => {
      const own = place.at('triggers', index);
      checkAmount(own, 'value', value, dimension);
      checkAmount(own, 'quantity', quantity, dimension);
    });
  });
}
