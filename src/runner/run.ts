import { once } from 'node:events';
import { DrayError } from '../base/errors.js';
import { STOP_GRACE_SECONDS } from '../base/interrupt.js';
import type { Job } from './job.js';
import type { AnyModel } from './model.js';
import { drain } from './outcome.js';
import { OutputBuilder } from './output.js';

/** One call of a model, which starts at once. */
export class Run {
  /** Not yet encoded. After `stop`, it comes within the grace, whether or not the model has ended. */
  readonly output: Promise<unknown>;
  /** When the model really ends. It never fails. */
  readonly ended: Promise<void>;
  private readonly stopping = new AbortController();
  private readonly leaving = new AbortController();
  private readonly builder: OutputBuilder;

  constructor(
    private readonly model: AnyModel,
    private readonly job: Job,
  ) {
    this.builder = new OutputBuilder(job.kept);
    const draining = this.call();
    this.ended = draining.catch(() => {});
    this.output = Promise.race([draining, once(this.leaving.signal, 'abort')]).then(() => this.finish());
  }

  /** Whether the model outlasted the grace, and may still be at work. */
  get isLeft(): boolean {
    return this.leaving.signal.aborted;
  }

  stop(): void {
    if (this.stopping.signal.aborted) return;
    const grace = setTimeout(() => this.leaving.abort(), STOP_GRACE_SECONDS * 1000);
    void this.ended.then(() => clearTimeout(grace));
    this.stopping.abort();
  }

  private async call(): Promise<void> {
    const { model, job, builder } = this;
    const { signal } = this.stopping;
    const accept = (solution: unknown): void => {
      const report = model.report?.(solution);
      builder.add({ ...report, solutions: report?.solutions ?? [solution] });
    };
    try {
      await drain(model.solve(job.input, job.options, signal), accept, this.leaving.signal);
    } catch (error) {
      // To throw is how `fetch`, timers and `throwIfAborted` heed a signal.
      if (!signal.aborted || (error as Error | undefined)?.name !== 'AbortError') throw error;
    }
  }

  private finish(): unknown {
    const { model, job, builder } = this;
    if (builder.isEmpty && this.stopping.signal.aborted) {
      throw new DrayError('cancelled', [{ path: '', message: 'the run was stopped before it had a solution' }]);
    }
    const output = builder.build(job.options, model.version);
    if (model.envelope !== false) return output;
    return job.kept === 'all' ? output.solutions : (output.solutions.at(-1) ?? null);
  }
}
