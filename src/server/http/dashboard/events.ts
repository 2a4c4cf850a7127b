import { setTimeout } from 'node:timers/promises';
import { EMPTY, Subject, catchError, concatMap, defer, filter, finalize, from, ignoreElements } from 'rxjs';
import { lastValueFrom, merge, takeUntil, tap, throttle, timer, type Observable, type OperatorFunction } from 'rxjs';
import { toFailure, type Failure } from '../../../runs/failure.js';
import type { Message } from '../../../runs/threads/messages.js';
import type { RunEvents, RunSummary } from '../../../views/types.js';
import { summaryOf, type Desk, type OpenRun } from './desk.js';

const KEEP_ALIVE_MS = 15_000;
/** Showing plans shares the cores with the search, so a pause of this many times as long follows each. */
const REST_FACTOR = 3;
const LONGEST_REST_MS = 2000;

/** Resolves once the reader has room for more. */
type Write = (bytes: Uint8Array | string) => Promise<unknown>;

/** Tells one reader of a run as server-sent events: where it stands now, and then what follows. */
export class RunTeller {
  private hasScene = false;
  private failure?: Failure;
  private readonly finish = new AbortController();

  constructor(
    private readonly desk: Desk,
    private readonly run: OpenRun,
    private readonly write: Write,
  ) {}

  async tell(hangUp: Observable<unknown>): Promise<void> {
    const { desk, run } = this;
    const { runId, model } = run.subject;
    await this.send('run', run.summary);
    // A request that is not sound has no scene. Its run will say why.
    await this.sendScene().catch(() => undefined);

    const plans = desk.runs.watch({ owner: desk.owner, model, runId }).pipe(
      filter(({ kind }) => kind !== 'heartbeat'),
      tap(({ kind }) => kind === 'final' && this.finish.abort()),
      this.newest((message) => this.sendPlan(message)),
    );
    const states = desk.service
      .watchRun({ runId })
      .pipe(this.newest(({ run: state }) => this.sendState(summaryOf(state!))));
    const keepAlive = timer(KEEP_ALIVE_MS, KEEP_ALIVE_MS).pipe(
      concatMap(() => this.write(':\n\n')),
      ignoreElements(),
    );
    await lastValueFrom(merge(plans, states).pipe(takeUntil(merge(hangUp, keepAlive))), { defaultValue: undefined });

    if (this.failure && (await this.mayPass(this.failure))) return;
    if (this.failure && this.failure.code !== 'cancelled') await this.send('problem', this.failure.faults);
    await this.send('end', null);
  }

  /** Whether the trouble is the server's of the moment, so that the reader should come back. */
  private async mayPass({ code, faults }: Failure): Promise<boolean> {
    if (code !== 'unavailable' && (code !== 'exhausted' || faults[0].path)) return false;
    const now = await this.desk.open(this.run.subject.runId).catch(() => undefined);
    return now?.summary.status !== 'failed';
  }

  private async sendState(summary: RunSummary): Promise<void> {
    await this.send('run', summary);
    await this.send('curve', await this.desk.curve(summary.id));
  }

  private async sendScene(): Promise<void> {
    const { bytes } = await this.desk.perform({ ...this.run.subject, action: 'scene' });
    await this.sendJson('scene', bytes);
    this.hasScene = true;
  }

  private async sendPlan({ response }: Message): Promise<void> {
    const began = performance.now();
    if (!this.hasScene) await this.sendScene();
    await this.sendJson('plan', (await this.desk.perform({ ...this.run.subject, action: 'plan' }, response)).bytes);
    const rest = Math.min(LONGEST_REST_MS, REST_FACTOR * (performance.now() - began));
    await setTimeout(rest, undefined, { signal: this.finish.signal }).catch(() => undefined);
  }

  /** Does the work for one value at a time, passing over all but the newest of those that came meanwhile. */
  private newest<T>(work: (value: T) => Promise<unknown>): OperatorFunction<T, unknown> {
    const note = (error: unknown): Observable<never> => {
      this.failure ??= toFailure(error);
      return EMPTY;
    };
    return (source) =>
      defer(() => {
        const ready = new Subject<void>();
        return source.pipe(
          catchError(note),
          throttle(() => ready, { leading: true, trailing: true }),
          concatMap((value) => from(work(value)).pipe(finalize(() => ready.next()))),
          catchError(note),
        );
      });
  }

  private async send<Name extends keyof RunEvents>(name: Name, data: RunEvents[Name]): Promise<void> {
    await this.sendJson(name, Buffer.from(JSON.stringify(data)));
  }

  private sendJson(name: keyof RunEvents, json: Uint8Array): Promise<unknown> {
    return this.write(Buffer.concat([Buffer.from(`event: ${name}\ndata: `), json, Buffer.from('\n\n')]));
  }
}
