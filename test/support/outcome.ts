import type { TaskSequence } from '../../src/gen/dray/routing/v1/model.js';
import type { SolutionResponse } from '../../src/gen/dray/routing/v1/solution.js';
import { sequence } from './builders.js';

export interface Reason {
  readonly taskId: string;
  readonly key: string;
  readonly message: string;
  readonly dimId?: string;
  readonly limit?: number;
  readonly value?: number;
  readonly count?: number;
  readonly constrainingTaskIds: string[];
}

/** A response, with short ways to ask about it. */
export class Outcome {
  constructor(readonly response: SolutionResponse) {}

  get objective(): number {
    return this.response.progress!.objective!;
  }

  get stopReason(): number | undefined {
    return this.response.progress!.stopReason;
  }

  /** The routes that have a task, in the form that a request takes them. */
  get sequences(): TaskSequence[] {
    return this.response.routes
      .filter(({ stops }) => stops.length > 2)
      .map(({ vehicleId, stops }) => {
        const tasks = stops.slice(1, -1);
        const compartmentId = tasks.map((stop) => stop.compartmentId ?? '');
        const taskIds = tasks.map(({ taskId }) => taskId);
        return sequence(vehicleId, taskIds, compartmentId.some(Boolean) ? { compartmentId } : {});
      });
  }

  /** As in `{ v: 'a b' }`. */
  get tours(): Record<string, string> {
    return Object.fromEntries(this.sequences.map(({ vehicleId, taskId }) => [vehicleId, taskId.join(' ')]));
  }

  get served(): string[] {
    return this.sequences.flatMap(({ taskId }) => taskId);
  }

  get reasons(): Reason[] {
    return this.response.infeasibilities.flatMap(({ taskId, infeasibilityInfo }) =>
      infeasibilityInfo.map((info) => ({ ...info, taskId, key: info.message.split(':')[0] })),
    );
  }

  /** Sorted, as in `b tardy 5/0` (value over limit), or `b vehicle` where there are no figures. */
  get faults(): string[] {
    const figures = ({ value, limit }: Reason) => (limit === -1 && value === -1 ? '' : ` ${value}/${limit}`);
    return this.reasons.map((reason) => `${reason.taskId} ${reason.key}${figures(reason)}`).sort();
  }

  get breaks() {
    return this.response.routes.flatMap(({ transitRuleAttributes }) => transitRuleAttributes);
  }

  stop(taskId: string) {
    return this.response.routes.flatMap(({ stops }) => stops).find((stop) => stop.taskId === taskId)!;
  }

  at(taskId: string, dimension = 'time') {
    return this.stop(taskId).attributes.find(({ dimId }) => dimId === dimension)!;
  }

  span(taskId: string, dimension = 'time'): [start: number, end: number] {
    const { startValue, endValue } = this.at(taskId, dimension);
    return [startValue, endValue];
  }

  legTo(taskId: string, dimension = 'time') {
    const legs = this.response.routes.flatMap(({ interStops }) => interStops);
    const leg = legs.find(({ toStopId }) => toStopId === this.stop(taskId).id)!;
    return leg.attributes.find(({ dimId }) => dimId === dimension)!;
  }

  /** When the vehicle's shift begins and ends. */
  shift(vehicleId = 'v'): [start: number, end: number] {
    return [this.at(`Shift-start:${vehicleId}`).startValue, this.at(`Shift-end:${vehicleId}`).endValue];
  }
}
