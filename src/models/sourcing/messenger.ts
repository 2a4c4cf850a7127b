import { map, of, type Observable } from 'rxjs';
import { clock, type StopReason } from '../../engine/options.js';
import { SolveOptions_Geometry as Geometry } from '../../gen/dray/routing/v1/options.js';
import {
  SolveRequest_GeometryOutput as GeometryOutput,
  type Model,
  type SolutionResponse,
  type SolveRequest,
} from '../../gen/dray/sourcing/v1/sourcing.js';
import type { RunContext, Update } from '../model.js';
import { runProgress } from '../progress.js';
import type { Compiled } from './compile.js';
import { Draughtsman, type Drawn } from './geometry.js';
import { reportTables } from './report.js';
import type { Standing } from './standing.js';
import { freeMisses } from './troubles.js';

/** The time for drawing a plan, even when the run's is up. */
const LEAST_DRAWING_MS = 150;
const UNDRAWN: Drawn = { geometrySequence: [], routes: [], warnings: [] };
const NO_TABLES = { assignments: [], nodeFlows: [], nodeProductFlows: [], nodeProductTransformAssignments: [] };

/** Writes the messages of one run, and numbers them from 1. The standing must have a plan. */
export class Messenger {
  private sequence = 0;
  private readonly draughtsman: Draughtsman | undefined;
  private readonly drawsAll: boolean;

  constructor(
    { geometryOutput, options }: SolveRequest,
    private readonly model: Model,
    private readonly compiled: Compiled,
    private readonly context: RunContext,
    readonly warnings: string[],
  ) {
    const isDrawn = geometryOutput === GeometryOutput.Aggregate && options?.geometry !== Geometry.NONE;
    this.draughtsman = isDrawn ? new Draughtsman(model, compiled, context.roads) : undefined;
    this.drawsAll = options?.geometry === Geometry.ALL && this.draughtsman?.isImmediate === true;
  }

  /** How much longer the final message takes than those before it. */
  finalDrawingMs({ amounts }: Standing): number {
    return this.drawsAll ? 0 : (this.draughtsman?.drawingMs(amounts!) ?? 0);
  }

  heartbeat(standing: Standing): Update<SolutionResponse> {
    return {
      kind: 'heartbeat',
      response: { ...this.header(standing, undefined), ...NO_TABLES, ...UNDRAWN, history: [] },
    };
  }

  /** With a `stopReason` it is the final one. Drawing ends at `until`. */
  plan(standing: Standing, stopReason: StopReason | undefined, until: number): Observable<Update<SolutionResponse>> {
    const { model, compiled, draughtsman, context } = this;
    const amounts = standing.amounts!;
    const end = Math.max(clock() + LEAST_DRAWING_MS, until);
    const drawing =
      draughtsman && (stopReason || this.drawsAll) ? draughtsman.draw(amounts, () => clock() > end) : of(UNDRAWN);
    return drawing.pipe(
      map((drawn) => {
        standing.mark((clock() - context.startedAt) / 1000);
        const warnings = [
          ...this.warnings,
          ...(stopReason ? [...freeMisses(compiled, amounts), ...drawn.warnings] : []),
        ];
        const response = {
          ...reportTables(model, compiled, amounts),
          ...drawn,
          ...this.header(standing, stopReason),
          warnings,
          history: standing.history,
        };
        return stopReason ? { kind: 'final', response } : { kind: 'plan', response, plan: standing.checkpoint() };
      }),
    );
  }

  private header(
    { cost, bound, gap, iterations }: Standing,
    stopReason: StopReason | undefined,
  ): Pick<SolutionResponse, 'objective' | 'lowerBound' | 'optimalityGap' | 'progress'> {
    const { context } = this;
    const progress = {
      ...runProgress(context, ++this.sequence, stopReason),
      objective: cost,
      iterations: (context.resume?.iterations ?? 0) + iterations,
    };
    return { objective: cost, lowerBound: bound, optimalityGap: gap, progress };
  }
}
