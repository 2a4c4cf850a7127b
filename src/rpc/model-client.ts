import { EMPTY, Subject, catchError, combineLatest, defer, fromEvent, ignoreElements, map, mergeMap } from 'rxjs';
import { of, takeUntil, type Observable } from 'rxjs';
import { DrayError, type Fault, type Findings } from '../base/errors.js';
import { StopRequest, UploadResponse, WatchRequest, type Finding } from '../gen/dray/routing/v1/service.js';
import { encodeInput, type Input, type SolveControls } from '../runs/input.js';
import { withinStopGrace } from '../runs/stop-grace.js';
import { validationReportSchema } from '../schema/routing.js';
import type { Schema } from '../schema/schema.js';
import { Connection, type ClientOptions } from './connection.js';
import { IDEMPOTENCY_HEADER, RUN_ID_HEADER, type RawMethod, type RawService } from './services.js';

export interface RemoteControls extends SolveControls {
  /** Submissions with the same key and request are one run, which is detached. */
  readonly idempotencyKey?: string;
  /** Called once the server has accepted the run, which may be long before its first plan. */
  readonly onAccepted?: (runId: string) => void;
}

/** What the clients of all models share. Each message may be given as a plain object or as bytes. Failures are `DrayError`s. */
export class ModelClient<Request extends object, Response extends object> {
  protected readonly connection: Connection;

  constructor(
    private readonly service: RawService,
    private readonly schemas: { readonly request: Schema<Request>; readonly response: Schema<Response> },
    address: string,
    options?: ClientOptions,
  ) {
    this.connection = new Connection(address, options);
  }

  /** Each subscription starts a run. Unsubscribing cancels it, unless it is detached. */
  solve(request: Input<Request>, controls: RemoteControls = {}): Observable<Response> {
    const { stopSignal, idempotencyKey, onAccepted } = controls;
    return defer(() => {
      const bytes = encodeInput(this.schemas.request, request);
      const runIds = new Subject<string>();
      const stopAsked = stopSignal?.aborted ? of(true) : stopSignal ? fromEvent(stopSignal, 'abort') : EMPTY;
      const stopping = combineLatest([runIds, stopAsked]).pipe(mergeMap(([runId]) => this.stop(runId)));
      const stream = this.connection.stream(this.service.methods.solve, bytes, {
        headers: { [IDEMPOTENCY_HEADER]: idempotencyKey },
        onHeaders(headers) {
          for (const runId of headers.get(RUN_ID_HEADER).map(String)) {
            runIds.next(runId);
            onAccepted?.(runId);
          }
        },
      });
      return stream.pipe(
        takeUntil(stopping.pipe(ignoreElements())),
        map((response) => this.schemas.response.decode(response)),
        catchError((error: unknown) => this.withEveryFault(error, bytes)),
        withinStopGrace(controls),
      );
    });
  }

  watch(runId: string): Observable<Response> {
    const stream = this.connection.stream(this.service.methods.watch, WatchRequest.encode({ runId }).finish());
    return stream.pipe(map((response) => this.schemas.response.decode(response)));
  }

  async stop(runId: string): Promise<void> {
    await this.connection.call(this.service.methods.stop, StopRequest.encode({ runId }).finish());
  }

  async validate(request: Input<Request>): Promise<Findings> {
    const report = await this.connection.call(
      this.service.methods.validate,
      encodeInput(this.schemas.request, request),
    );
    const { errors, warnings } = validationReportSchema.decode(report);
    return { errors: errors.map(toFault), warnings: warnings.map(toFault) };
  }

  close(): void {
    this.connection.close();
  }

  protected async upload(method: RawMethod, message: Uint8Array): Promise<string> {
    return UploadResponse.decode(await this.connection.call(method, message)).id ?? '';
  }

  /** A status has room for only a few faults, and for those only as text. */
  private async withEveryFault(error: unknown, request: Uint8Array): Promise<never> {
    if (!(error instanceof DrayError) || error.code !== 'invalid') throw error;
    const report = await this.validate(request).catch(() => undefined);
    throw report?.errors.length ? new DrayError('invalid', report.errors) : error;
  }
}

function toFault({ path = '', message = '', ...details }: Finding): Fault {
  return { path, message, ...details };
}
