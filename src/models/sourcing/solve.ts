import {
  catchError,
  concat,
  concatMap,
  defer,
  EMPTY,
  interval,
  merge,
  mergeMap,
  of,
  takeWhile,
  type Observable,
} from 'rxjs';
import { describeFault, DrayError } from '../../base/errors.js';
import { clock, type SearchOptions, type StopReason } from '../../engine/options.js';
import { DEFAULT_LIMIT_MS } from '../../engine/search/rounds.js';
import type { SolutionResponse, SolveRequest } from '../../gen/dray/sourcing/v1/sourcing.js';
import type { RunContext, Update } from '../model.js';
import { toSearchOptions } from '../options.js';
import { surveyLimit } from '../search.js';
import type { Compiled } from './compile.js';
import { isFeasible } from './costing.js';
import { Messenger } from './messenger.js';
import { prepare } from './prepare.js';
import { launch, warmUp } from './solver/launch.js';
import type { Report } from './solver/messages.js';
import { Standing, type Checkpoint } from './standing.js';
import { impasseError } from './troubles.js';

const POLL_MS = 20;
/** Reporting may take one part in this many of the time. */
const REPORTING_SHARE = 10;
const DRAWING_SHARE = 0.3;

type Updates = Observable<Update<SolutionResponse>>;

export function solveSourcing(request: SolveRequest, context: RunContext): Updates {
  const options = toSearchOptions(request.options, context);
  return defer(() => {
    warmUp();
    return prepare(request, { ...context, shouldStop: surveyLimit(options, context) });
  }).pipe(
    mergeMap(({ findings, namesUnknownInput, prepared }) => {
      if (prepared === undefined) throw new DrayError(namesUnknownInput ? 'not-found' : 'invalid', findings.errors);
      const { model, compiled } = prepared;
      const messenger = new Messenger(request, model, compiled, context, findings.warnings.map(describeFault));
      const standing = new Standing(compiled.network, context.resume?.plan as Checkpoint | undefined);
      return new Vigil(compiled, messenger, standing, options).run();
    }),
  );
}

/** Watches the solver's thread and the clock, and decides what is sent and when the run ends. */
class Vigil {
  private stopReason: StopReason | undefined;
  private hasNews = false;
  private improvedAt = Infinity;
  private sentAt = Infinity;
  private nextPlanAt = 0;
  private reserveMs = 0;
  private readonly deadline: number;

  constructor(
    private readonly compiled: Compiled,
    private readonly messenger: Messenger,
    private readonly standing: Standing,
    private readonly options: SearchOptions,
  ) {
    const isUnlimited = !options.useAllTime && options.maxIterations === Infinity && options.stallSeconds === Infinity;
    this.deadline = Math.min(options.deadline, isUnlimited ? options.startedAt + DEFAULT_LIMIT_MS : Infinity);
  }

  run(): Updates {
    const { options, standing, compiled } = this;
    const reports = launch({
      network: compiled.network,
      seed: options.seed % 2 ** 31,
      maxIterations: options.maxIterations,
      start: standing.amounts,
    });
    const underWay = merge(reports.pipe(catchError((error: unknown) => this.survive(error))), interval(POLL_MS)).pipe(
      takeWhile((event) => !this.hear(typeof event === 'number' ? undefined : event)),
      concatMap(() => this.due()),
    );
    return concat(
      underWay,
      defer(() => this.final()),
    );
  }

  /** Returns whether the run is to end. */
  private hear(report: Report | undefined): boolean {
    const { standing, options } = this;
    if (report?.kind === 'end') {
      if (report.impasse) throw impasseError(this.compiled, report.impasse);
      standing.iterations = report.iterations;
      this.stopReason =
        standing.gap === 0 ? 'optimal' : report.iterations >= options.maxIterations ? 'iteration-limit' : 'stalled';
    } else if (report) {
      if (standing.hear(report)) this.improvedAt = clock();
      this.hasNews = true;
    }
    if (options.shouldStop()) this.stopReason ??= 'stopped';
    if (clock() >= this.deadline - this.reserveMs) this.stopReason ??= 'time-limit';
    if (clock() - this.improvedAt > 1000 * options.stallSeconds) this.stopReason ??= 'stalled';
    return this.stopReason !== undefined;
  }

  private due(): Updates {
    const { standing, messenger, options } = this;
    const began = clock();
    if (this.hasNews && standing.amounts && began >= this.nextPlanAt) {
      this.hasNews = false;
      // The subscriber encodes the plan before this goes on, so that is timed too.
      return concat(
        messenger.plan(standing, undefined, this.deadline),
        defer(() => this.noteSent(began)),
      );
    }
    if (began < this.sentAt + 1000 * options.heartbeatSeconds) return EMPTY;
    this.sentAt = began;
    return of(messenger.heartbeat(standing));
  }

  private noteSent(began: number): Updates {
    const { options } = this;
    this.sentAt = clock();
    const reportMs = this.sentAt - began;
    this.nextPlanAt = this.sentAt + Math.max(1000 * options.minIntervalSeconds, (REPORTING_SHARE - 1) * reportMs);
    this.reserveMs =
      reportMs +
      Math.min(this.messenger.finalDrawingMs(this.standing), DRAWING_SHARE * (this.deadline - options.startedAt));
    return EMPTY;
  }

  /** A solver that fails late has still found something worth having. */
  private survive(error: unknown): Observable<Report> {
    if (this.standing.amounts === undefined) throw error;
    const cause = error instanceof DrayError ? 'ran out of memory' : `failed (${(error as Error).message})`;
    this.messenger.warnings.push(`the solver ${cause}, so this is its best plan until then`);
    return of({ kind: 'end', iterations: this.standing.iterations, memoryBytes: Infinity });
  }

  private final(): Updates {
    const { standing, messenger, compiled } = this;
    if (standing.amounts === undefined) {
      const amounts = new Float64Array(compiled.network.arcCosts.length);
      const cutShort = 'time ran out, or the run was stopped, before';
      if (!isFeasible(compiled.network, amounts))
        throw new DrayError('exhausted', [
          { path: '', message: `${cutShort} any plan kept the flow constraints; allow more time` },
        ]);
      standing.hear({ kind: 'plan', amounts, iterations: standing.iterations });
      messenger.warnings.push(`nothing flows: ${cutShort} the first plan`);
    }
    return messenger.plan(standing, this.stopReason, this.stopReason === 'stopped' ? 0 : this.deadline);
  }
}
