import { concat, defer, EMPTY, of, type Observable } from 'rxjs';
import type { FrontierPoint } from '../engine/index.js';
import { clock, type Incumbent, type StopReason } from '../engine/options.js';
import type { Explanation, PlanSchedule } from '../engine/plan.js';
import { SolveOptions_Geometry as Geometry, type Progress } from '../gen/dray/routing/v1/options.js';
import type { RunContext, Update } from './model.js';
import { toProgress } from './progress.js';
import type { Shapes } from './shapes.js';

/** The time for drawing a plan, even when the run's is up; and the most, once it has been told to stop. */
const DRAWING_MS = { least: 150, onStop: 2000 };
/** The rest of the time is for encoding what was drawn. */
const DRAWING_SHARE = 0.7;
const FINAL_ONLY = 'options.geometry: is ALL, but OSRM draws only the final plan; the others have straight lines';

interface Ending {
  readonly stopReason: StopReason | 'evaluated';
  readonly explanations: readonly Explanation[];
}

/** What one message has to say, in the engine's terms. */
export interface Bulletin {
  readonly schedule: PlanSchedule;
  /** Of a search with a calendar. */
  readonly frontier?: readonly FrontierPoint[];
  readonly progress: Progress;
  readonly warnings: string[];
  /** Absent if legs are to have no geometry. */
  readonly shapes?: Shapes;
  /** Set on the final message alone. */
  readonly explanations?: readonly Explanation[];
}

/** Puts bulletins into one model's terms. */
export interface Scribe<Response> {
  /** The field of the response that holds a leg's shape. */
  readonly shapeField: string;
  /** Undefined if the model's legs have no shape. */
  shapes(roads: RunContext['roads']): Shapes | undefined;
  plan(bulletin: Bulletin): Response;
  heartbeat(schedule: PlanSchedule, progress: Progress): Response;
}

/** Sends the messages of one run, and numbers them from 1. All but the final one are written as they are subscribed to. */
export class Reporter<Response> {
  private sequence = 0;
  private readonly shapes: Shapes | undefined;
  private readonly warnings: string[];

  constructor(
    private readonly scribe: Scribe<Response>,
    warnings: string[],
    private readonly geometry: Geometry,
    private readonly context: RunContext,
    /** On the engine's clock: when the final message is due. */
    private readonly deadline: number,
  ) {
    this.shapes = geometry === Geometry.NONE ? undefined : scribe.shapes(context.roads);
    this.warnings =
      geometry === Geometry.ALL && this.shapes?.isImmediate === false ? [...warnings, FINAL_ONLY] : warnings;
  }

  /** How much longer the final message takes to draw than those before it, which the engine has timed. */
  get finalDrawingMs(): number {
    const { shapes } = this;
    return !shapes || (this.geometry === Geometry.ALL && shapes.isImmediate) ? 0 : shapes.drawingMs;
  }

  evaluation(schedule: PlanSchedule): Observable<Update<Response>> {
    return this.final({ schedule, iterations: 0 }, { stopReason: 'evaluated', explanations: [] });
  }

  incumbent(incumbent: Incumbent): Observable<Update<Response>> {
    const { schedule, isNew, final } = incumbent;
    if (final) return this.final(incumbent, final);
    const progress = (): Progress => toProgress(this.context, ++this.sequence, incumbent, undefined);
    if (isNew) return this.plan(incumbent, progress);
    return of({ kind: 'heartbeat', response: this.scribe.heartbeat(schedule, progress()) });
  }

  private plan({ schedule, frontier }: Incumbent, progress: () => Progress): Observable<Update<Response>> {
    const shapes = this.geometry === Geometry.ALL ? this.shapes : undefined;
    return after(shapes?.isImmediate ? shapes.draw(schedule.routes, this.drawingLimit()) : EMPTY, () => ({
      kind: 'plan',
      plan: schedule.routes.map(({ vehicle, tasks, compartments }) => ({ vehicle, tasks, compartments })),
      response: this.scribe.plan({ schedule, frontier, progress: progress(), warnings: this.warnings, shapes }),
    }));
  }

  private final(
    incumbent: Pick<Incumbent, 'schedule' | 'frontier' | 'iterations'>,
    { stopReason, explanations }: Ending,
  ): Observable<Update<Response>> {
    const { scribe, shapes, context } = this;
    const { schedule, frontier } = incumbent;
    return after(shapes?.draw(schedule.routes, this.drawingLimit()) ?? EMPTY, () => {
      const progress = toProgress(context, ++this.sequence, incumbent, stopReason);
      const warnings = [...this.warnings, ...(shapes?.shortfall(schedule.routes, scribe.shapeField) ?? [])];
      return { kind: 'final', response: scribe.plan({ schedule, frontier, progress, warnings, shapes, explanations }) };
    });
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

function after<Message>(drawing: Observable<never>, write: () => Message): Observable<Message> {
  return concat(
    drawing,
    defer(() => of(write())),
  );
}
