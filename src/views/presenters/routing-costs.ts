import type { Model } from '../../gen/dray/routing/v1/model.js';
import type { SolutionResponse_Route as Route } from '../../gen/dray/routing/v1/solution.js';
import type { PlanView } from '../types.js';

const NAMES = [
  'Vehicles',
  'Distance',
  'Driving time',
  'Service',
  'Waiting',
  'Breaks',
  'Load',
  'Lateness',
  'Overload',
] as const;

export function routingCosts({ dimensions }: Model, routes: readonly Route[]): PlanView['costs'] {
  const totals = new Map(NAMES.map((name) => [name, 0]));
  const add = (name: (typeof NAMES)[number], value: number): void => void totals.set(name, totals.get(name)! + value);
  const [time, distance] = [dimensions.timeConfig?.id, dimensions.distanceConfig?.id];
  for (const { fixedCost, stops, interStops, transitRuleAttributes } of routes) {
    for (const cost of fixedCost) add('Vehicles', cost);
    for (const { cost } of transitRuleAttributes) add('Breaks', cost);
    for (const { dimId, cost } of interStops.flatMap(({ attributes }) => attributes)) {
      add(dimId === time ? 'Driving time' : dimId === distance ? 'Distance' : 'Load', cost);
    }
    for (const { dimId, cost, slackCost, tardyCost } of stops.flatMap(({ attributes }) => attributes)) {
      if (dimId === time) {
        add('Service', cost);
        add('Waiting', slackCost);
        add('Lateness', tardyCost);
      } else if (dimId === distance) {
        add('Distance', cost + slackCost + tardyCost);
      } else {
        add('Load', cost + slackCost);
        add('Overload', tardyCost);
      }
    }
  }
  return [...totals].filter(([, value]) => value !== 0).map(([name, value]) => ({ name, value }));
}
