import type { SolutionResponse } from '../gen/dray/periodic/v1/periodic.js';
import type { SolutionResponse as TerritoryResponse } from '../gen/dray/territory/v1/territory.js';
import type { ModelResponse } from '../models/model.js';
import { count, figure } from './numbers.js';
import { ending, joinSections, problems } from './summary.js';
import { table } from './table.js';

export function hasFrontier(response: ModelResponse): response is SolutionResponse | TerritoryResponse {
  return 'frontier' in response;
}

/** A row for each point, or the price of an evaluation; and what is left out or broken. */
export function summariseFrontier({
  frontier,
  instance,
  objectives,
  omissions,
  progress,
}: SolutionResponse | TerritoryResponse): string {
  const rows = frontier.map((point, at) => {
    const { length } = 'taskSequence' in point ? point.taskSequence : point.visitSequence;
    return [figure(at + 1), ...point.objectives.map((value) => figure(value, 2)), figure(length)];
  });
  const [cost, balance] = (frontier.at(0)?.objectives ?? objectives).map((value) => figure(value, 2));
  const leftOut = count(progress?.unservedJobs ?? 0, 'job');
  return joinSections([
    rows.length > 0 ? table([['Plan', 'Cost', 'Balance', 'Routes'], ...rows], 0) : [],
    problems({ infeasibilities: instance?.infeasibilities ?? omissions }),
    [`Cost ${cost} with a balance of ${balance} and ${leftOut} left out. ${ending(progress)}`],
  ]);
}
