import type { SolutionResponse_Infeasibility_Info as Info } from '../../gen/dray/routing/v1/solution.js';
import { counted, quote } from '../../models/wording.js';
import type { Day } from './day.js';
import type { Order } from './orders.js';
import { DISTANCE, TIME } from './to-request.js';

/** Why an order was left out, or which rule it breaks, in the sheets' terms. */
export function rewordReason(info: Info, order: Order, day: Day, dimensionIds: readonly string[]): string {
  const [key] = info.message.split(':', 1);
  const cause = causeOf(key, info, order, day, dimensionIds);
  if (cause === undefined) return info.message.slice(key.length + 2).replace('the job', 'the order');
  const isImpossible = info.message.includes('could ever');
  if (!isImpossible && !info.message.includes('did not fit')) {
    return key === 'tardy' ? `its window is missed by ${amount(info.value ?? 0, 'min')}` : cause;
  }
  const verdict = isImpossible ? 'no vehicle could do it, even alone' : 'it did not fit this plan';
  return `${verdict}: on ${counted(info.count ?? 1, 'vehicle')}, ${cause}`;
}

function causeOf(key: string, info: Info, order: Order, day: Day, dimensionIds: readonly string[]): string | undefined {
  const { dimId = '', limit = 0, value = 0 } = info;
  const passes = (what: string, unit: string | undefined): string =>
    `${what} would be ${amount(value, unit)}, where ${amount(limit, unit)} is allowed`;
  if (key === 'tardy') return `a window or the end of the shift would be missed by ${amount(value, 'min')} or more`;
  if (key === 'duration') return passes('the time on the route', 'min');
  if (key === 'no-road') return 'no road leads there and back';
  if (key === 'vehicle') return `a skill is lacking: it needs ${order.skills.map(quote).join(' and ')}`;
  if (key !== 'capacity') return undefined;
  if (dimId === TIME) return `the end of the shift would be missed by ${amount(value - limit, 'min')} or more`;
  if (dimId === DISTANCE) return passes('the distance', day.isInMiles ? 'mi' : 'km');
  const { name, unit } = day.measures[dimensionIds.indexOf(dimId)];
  return passes(`the ${name} on board`, unit);
}

function amount(value: number, unit: string | undefined): string {
  const rounded = Number(value.toPrecision(unit === 'min' && value < 100 ? 2 : 6));
  return unit ? `${rounded} ${unit}` : String(rounded);
}
