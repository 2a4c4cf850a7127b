import { supplyCosts } from '../formats/results/supply-costs.js';
import type { SolutionResponse } from '../gen/dray/sourcing/v1/sourcing.js';
import { count, figure } from './numbers.js';
import { ending, joinSections, MAX_PROBLEMS_SHOWN } from './summary.js';
import { table } from './table.js';

/** A row for each of the nodes that send the most, the cost by kind, and the gap. */
export function summariseSupply(response: SolutionResponse): string {
  const { nodeFlows, assignments, progress, objective, lowerBound = -Infinity, optimalityGap = Infinity } = response;
  const senders = nodeFlows.filter(({ outFlow }) => outFlow > 0).sort((a, b) => b.outFlow - a.outFlow);
  const rows = senders.slice(0, MAX_PROBLEMS_SHOWN).map(({ nodeId, productionAmount, inFlow, outFlow }) => {
    const served = new Set(assignments.filter(({ source }) => source === nodeId).map(({ destination }) => destination));
    return [nodeId, ...[productionAmount, inFlow, outFlow].map((amount) => figure(amount, 1)), figure(served.size)];
  });
  const rest = senders.length - rows.length;
  const costs = supplyCosts(response).map(({ name, value }) => [name, figure(value, 2)]);
  const floor =
    optimalityGap > 0 && optimalityGap < Infinity
      ? `; no plan costs under ${figure(lowerBound, 2)}, a gap of ${figure(100 * optimalityGap, 3)}%`
      : '';
  return joinSections([
    rows.length > 0
      ? [
          ...table([['Node', 'Produces', 'Receives', 'Sends', 'Serves'], ...rows], 1),
          ...(rest > 0 ? [`and ${count(rest, 'more node')}, listed in the JSON`] : []),
        ]
      : [],
    costs.length > 0 ? table(costs, 1) : [],
    [`Cost ${figure(progress?.objective ?? objective, 2)}${floor}. ${ending(progress)}`],
  ]);
}
