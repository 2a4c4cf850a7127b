import type { Incumbent } from '../../../engine/options.js';
import type { Explanation, PlanSchedule } from '../../../engine/plan.js';
import { SolveOptions_Geometry as Geometry, type Progress } from '../../../gen/dray/routing/v1/options.js';
import type { SolutionResponse } from '../../../gen/dray/routing/v1/solution.js';
import type { RunContext, Update } from '../../model.js';
import { toProgress } from '../../progress.js';
import type { Compiled } from '../compile/index.js';
import { reportInfeasibilities } from './infeasibilities.js';
import { reportRoutes, withIdleVehicles } from './routes.js';

/** Writes the messages of one run, and numbers them from 1. */
export class Reporter {
  private sequence = 0;

  constructor(
    private readonly compiled: Compiled,
    private readonly warnings: string[],
    private readonly geometry: Geometry,
    private readonly context: RunContext,
  ) {}

  evaluation(schedule: PlanSchedule): Update<SolutionResponse> {
    const progress = toProgress(this.context, ++this.sequence, { schedule, iterations: 0 }, 'evaluated');
    return this.final(schedule, [], progress);
  }

  incumbent(incumbent: Incumbent): Update<SolutionResponse> {
    const { schedule, isNew, final } = incumbent;
    const progress = toProgress(this.context, ++this.sequence, incumbent, final?.stopReason);
    if (final) return this.final(schedule, final.explanations, progress);
    return isNew ? this.plan(schedule, progress) : heartbeat(schedule, progress);
  }

  private plan({ cost, routes }: PlanSchedule, progress: Progress): Update<SolutionResponse> {
    const response = {
      objective: cost,
      routes: reportRoutes(this.compiled, routes, this.geometry === Geometry.ALL),
      infeasibilities: reportInfeasibilities(this.compiled, routes, []),
      progress,
      warnings: this.warnings,
    };
    return { kind: 'plan', response };
  }

  private final(
    { cost, routes }: PlanSchedule,
    explanations: readonly Explanation[],
    progress: Progress,
  ): Update<SolutionResponse> {
    const response = {
      objective: cost,
      routes: reportRoutes(this.compiled, withIdleVehicles(this.compiled, routes), this.geometry !== Geometry.NONE),
      infeasibilities: reportInfeasibilities(this.compiled, routes, explanations),
      progress,
      warnings: this.warnings,
    };
    return { kind: 'final', response };
  }
}

function heartbeat({ cost }: PlanSchedule, progress: Progress): Update<SolutionResponse> {
  return { kind: 'heartbeat', response: { objective: cost, routes: [], infeasibilities: [], progress, warnings: [] } };
}
