import type { SolutionResponse_Route as Route } from '../../gen/dray/routing/v1/solution.js';

export function routeCost({ fixedCost, stops, interStops, transitRuleAttributes }: Route): number {
  return [
    ...fixedCost,
    ...stops.flatMap((stop) => stop.attributes.map(({ cost, slackCost, tardyCost }) => cost + slackCost + tardyCost)),
    ...interStops.flatMap((leg) => leg.attributes.map(({ cost }) => cost)),
    ...transitRuleAttributes.map(({ cost }) => cost),
  ].reduce((sum, cost) => sum + cost, 0);
}
