import { printable } from '../base/printable.js';
import { routeCost } from '../formats/results/route-cost.js';
import type { DimensionConfiguration } from '../gen/dray/routing/v1/model.js';
import { Progress_StopReason as StopReason, type Progress } from '../gen/dray/routing/v1/options.js';
import type { SolutionResponse, SolutionResponse_Route as Route } from '../gen/dray/routing/v1/solution.js';
import { count, figure } from './numbers.js';
import { table } from './table.js';

export const MAX_PROBLEMS_SHOWN = 20;

const ENDINGS: Readonly<Record<StopReason, string>> = {
  [StopReason.RUNNING]: 'Gave this plan',
  [StopReason.TIME_LIMIT]: 'Reached the time limit',
  [StopReason.ITERATION_LIMIT]: 'Reached the iteration limit',
  [StopReason.STALLED]: 'Stopped improving',
  [StopReason.STOPPED]: 'Stopped',
  [StopReason.OPTIMAL]: 'Proved optimal',
  [StopReason.EVALUATED]: 'Evaluated',
};

interface Column {
  readonly title: string;
  readonly cell: (route: Route) => string;
}

/** A row for each vehicle used, what is left out or broken, and the total. */
export function summarise(response: SolutionResponse, dimensions?: DimensionConfiguration): string {
  const { objective = 0, usedVehicles = 0, unservedJobs = 0 } = response.progress ?? {};
  const used = response.routes.filter((route) => route.stops.length > 2);
  const total = [
    `Cost ${figure(objective, 2)} with ${count(usedVehicles, 'vehicle')} and ${count(unservedJobs, 'job')} left out.`,
    ending(response.progress),
  ];
  return joinSections([
    used.length > 0 ? routeTable(columnsFor(dimensions), used) : [],
    problems(response),
    [total.join(' ')],
  ]);
}

export function ending({ stopReason = StopReason.RUNNING, elapsedSeconds = 0 }: Progress = {}): string {
  return `${ENDINGS[stopReason]} after ${figure(elapsedSeconds, 1)} s.`;
}

export function joinSections(sections: readonly (readonly string[])[]): string {
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

function columnsFor({
  timeConfig,
  distanceConfig,
  capacityDimensions = [],
}: Partial<DimensionConfiguration> = {}): Column[] {
  const columns: Column[] = [
    { title: 'Vehicle', cell: (route) => route.vehicleId },
    { title: 'Tasks', cell: (route) => figure(route.stops.length - 2) },
  ];
  const add = (title: string, dimensionId: string, pick: (values: number[]) => number): void => {
    columns.push({ title, cell: (route) => figure(pick(valuesAlong(route, dimensionId)), 1) });
  };
  if (timeConfig) {
    add('Start', timeConfig.id, (values) => values[0]);
    add('End', timeConfig.id, (values) => values[values.length - 1]);
  }
  if (distanceConfig) {
    add('Distance', distanceConfig.id, (values) => values[values.length - 1] - values[0]);
  }
  for (const { id } of capacityDimensions) add(`Peak ${id}`, id, (values) => values.reduce((a, b) => Math.max(a, b)));
  return [...columns, { title: 'Cost', cell: (route) => figure(routeCost(route), 2) }];
}

function valuesAlong({ stops }: Route, dimensionId: string): number[] {
  return stops
    .flatMap((stop) => stop.attributes.filter(({ dimId }) => dimId === dimensionId))
    .flatMap(({ startValue, endValue }) => [startValue, endValue]);
}

function routeTable(columns: readonly Column[], routes: readonly Route[]): string[] {
  return table(
    [columns.map(({ title }) => title), ...routes.map((route) => columns.map(({ cell }) => cell(route)))],
    1,
  );
}

export function problems({ infeasibilities }: Pick<SolutionResponse, 'infeasibilities'>): string[] {
  const lines = infeasibilities
    .slice(0, MAX_PROBLEMS_SHOWN)
    .map(({ taskId, infeasibilityInfo }) => `${taskId}: ${infeasibilityInfo.map(({ message }) => message).join('; ')}`);
  const rest = infeasibilities.length - lines.length;
  return [...lines.map(printable), ...(rest > 0 ? [`and ${count(rest, 'more task')}, listed in the JSON`] : [])];
}
