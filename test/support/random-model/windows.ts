import type { Span } from '../builders.js';
import { type Draw, HORIZON } from './features.js';

/** One window, with limits and prices of its own where the features allow. */
export function timeWindow(draw: Draw, start: number, end: number): Span {
  const soft = draw.uses('softWindows', 0.5) && {
    tardyMax: draw.pick([-1, 0, 15, 60, 1e6]),
    tardyCostCoef: draw.pick([0, 0.25, 1, 3]),
    slackCostCoef: draw.pick([0, 0, 0.5]),
  };
  const limited = draw.uses('slackLimits', 0.4) && { slackMax: draw.pick([-2, 0, 10, 45, 200]) };
  return [Math.fround(start), Math.fround(end), { ...soft, ...limited }];
}

/** Windows that a vehicle could meet on a trip of its own. Several may overlap and come in any order. */
export function visitWindows(draw: Draw, earliest = 0, latest = HORIZON - 200): Span[] {
  const count = draw.uses('multipleWindows', 0.6) ? draw.integer(2, 3) : 1;
  return Array.from({ length: count }, () => {
    const start = draw.amount(earliest, latest);
    return timeWindow(draw, start, Math.max(start + draw.amount(10, 180 / count), earliest + 80));
  });
}
