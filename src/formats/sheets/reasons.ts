import type { SolutionResponse_Infeasibility_Info as Info } from '../../gen/dray/routing/v1/solution.js';
import { counted, quote } from '../../models/wording.js';
import type { Day } from './day.js';
import type { Order } from './orders.js';
import { DISTANCE, TIME } from './to-request.js';

/** Why an order was left out, in the sheets' terms. Like the routing model's message, it begins with a key. */
export function rewordReason(info: Info, order: Order, day: Day, dimensionIds: readonly string[]): string {
  const [key] = info.message.split(':', 1);
  const where = day.sheets.orders.pathOf({ row: order.row });
  const cause = causeOf(key, info, order, day, dimensionIds);
  if (cause === undefined)
    return `${key}: ${where}:${info.message.slice(key.length + 1).replace('the job', 'the order')}`;
  const verdict = info.message.includes('could ever')
    ? 'no vehicle could do it, even alone'
    : 'it did not fit this plan';
  return `${key}: ${where}: ${verdict}: on ${counted(info.count ?? 1, 'vehicle')}, ${cause}`;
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
