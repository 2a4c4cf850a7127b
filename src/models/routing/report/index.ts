import { concat, defer, EMPTY, of, type Observable } from 'rxjs';
import { clock, type Incumbent, type StopReason } from '../../../engine/options.js';
import type { Explanation, PlanSchedule } from '../../../engine/plan.js';
import { SolveOptions_Geometry as Geometry, type Progress } from '../../../gen/dray/routing/v1/options.js';
import type { SolutionResponse } from '../../../gen/dray/routing/v1/solution.js';
import type { RunContext, Update } from '../../model.js';
import { toProgress } from '../../progress.js';
import type { Compiled } from '../compile/index.js';
import { reportInfeasibilities } from './infeasibilities.js';
import { reportRoutes, withIdleVehicles } from './routes.js';
import { Shapes } from './shapes.js';

/** The time for drawing a plan, even when the run's is up; and the most, once it has been told to stop. */
const DRAWING_MS = { least: 150, onStop: 2000 };
/** The rest of the time is for encoding what was drawn. */
const DRAWING_SHARE = 0.7;
const FINAL_ONLY = 'options.geometry: is ALL, but OSRM draws only the final plan; the others have straight lines';

interface Ending {
  readonly stopReason: StopReason | 'evaluated';
  readonly explanations: readonly Explanation[];
}

type Report = Observable<Update<SolutionResponse>>;

/** Writes the messages of one run, and numbers them from 1. All but the final one are written as they are subscribed to. */
export class Reporter {
  private sequence = 0;
  private readonly shapes: Shapes | undefined;
  private readonly warnings: string[];

  constructor(
    private readonly compiled: Compiled,
    warnings: string[],
    private readonly geometry: Geometry,
    private readonly context: RunContext,
    /** On the engine's clock: when the final message is due. */
    private readonly deadline: number,
  ) {
    this.shapes = geometry === Geometry.NONE ? undefined : new Shapes(compiled, context.roads);
    this.warnings = geometry === Geometry.ALL && !this.shapes?.isImmediate ? [...warnings, FINAL_ONLY] : warnings;
  }

  /** How much longer the final message takes to draw than those before it, which the engine has timed. */
  get finalDrawingMs(): number {
    const { shapes } = this;
    return !shapes || (this.geometry === Geometry.ALL && shapes.isImmediate) ? 0 : shapes.drawingMs;
  }

  evaluation(schedule: PlanSchedule): Report {
    return this.final({ schedule, iterations: 0 }, { stopReason: 'evaluated', explanations: [] });
  }

  incumbent(incumbent: Incumbent): Report {
    const { schedule, isNew, final } = incumbent;
    if (final) return this.final(incumbent, final);
    const progress = (): Progress => toProgress(this.context, ++this.sequence, incumbent, undefined);
    return isNew ? this.plan(schedule, progress) : of(heartbeat(schedule, progress()));
  }

  private plan({ cost, routes }: PlanSchedule, progress: () => Progress): Report {
    const shapes = this.geometry === Geometry.ALL ? this.shapes : undefined;
    return after(shapes?.isImmediate ? shapes.draw(routes, this.drawingLimit()) : EMPTY, () => ({
      kind: 'plan',
      plan: routes.map(({ vehicle, tasks, compartments }) => ({ vehicle, tasks, compartments })),
      response: {
        objective: cost,
        progress: progress(),
        routes: reportRoutes(this.compiled, routes, shapes),
        infeasibilities: reportInfeasibilities(this.compiled, routes, []),
        warnings: this.warnings,
      },
    }));
  }

  private final(incumbent: Pick<Incumbent, 'schedule' | 'iterations'>, { stopReason, explanations }: Ending): Report {
    const { compiled, shapes, context } = this;
    const { cost, routes } = incumbent.schedule;
    return after(shapes?.draw(routes, this.drawingLimit()) ?? EMPTY, () => ({
      kind: 'final',
      response: {
        objective: cost,
        progress: toProgress(context, ++this.sequence, incumbent, stopReason),
        routes: reportRoutes(compiled, withIdleVehicles(compiled, routes), shapes),
        infeasibilities: reportInfeasibilities(compiled, routes, explanations),
        warnings: [...this.warnings, ...(shapes?.shortfall(routes) ?? [])],
      },
    }));
  }

  /** Says when a drawing that begins now must be given up. */
  private drawingLimit(): () => boolean {
    const { deadline: hangUp, shouldStop } = this.context;
    const now = clock();
    let until = now + DRAWING_SHARE * Math.min(Math.max(DRAWING_MS.least, this.deadline - now), hangUp - now);
    return () => {
      if (shouldStop()) until = Math.min(until, clock() + DRAWING_MS.onStop);
      return clock() > until;
    };
  }
}

function after(drawing: Observable<never>, write: () => Update<SolutionResponse>): Report {
  return concat(
    drawing,
    defer(() => of(write())),
  );
}

function heartbeat({ cost }: PlanSchedule, progress: Progress): Update<SolutionResponse> {
  return { kind: 'heartbeat', response: { objective: cost, routes: [], infeasibilities: [], progress, warnings: [] } };
}
