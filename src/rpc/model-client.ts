import { Client, credentials, status } from '@grpc/grpc-js';
import type { ChannelCredentials, ClientUnaryCall, ServiceError } from '@grpc/grpc-js';
import { Observable, catchError, defer, map } from 'rxjs';
import { DrayError, type Fault, type Findings } from '../base/errors.js';
import { StopRequest, WatchRequest, type Finding } from '../gen/dray/routing/v1/service.js';
import { generalError } from '../runs/failure.js';
import { encodeInput, type Input, type SolveControls } from '../runs/input.js';
import { withinStopGrace } from '../runs/stop-grace.js';
import { validationReportSchema } from '../schema/routing.js';
import type { Schema } from '../schema/schema.js';
import { RUN_ID_HEADER, type RawMethod, type RawService } from './services.js';
import { fromStatus } from './status.js';

/** What the clients of all models share. Each message may be given as a plain object or as bytes. Failures are `DrayError`s. */
export class ModelClient<Request extends object, Response extends object> {
  private readonly client: Client;
  private readonly unanswered = new Set<ClientUnaryCall>();

  protected constructor(
    private readonly service: RawService,
    private readonly schemas: { readonly request: Schema<Request>; readonly response: Schema<Response> },
    private readonly address: string,
    channelCredentials: ChannelCredentials = credentials.createInsecure(),
  ) {
    // The plan for a large fleet is past gRPC's default of 4 MiB.
    this.client = new Client(address, channelCredentials, { 'grpc.max_receive_message_length': -1 });
  }

  /** Each subscription starts a run. Unsubscribing cancels it, unless it is detached. */
  solve(request: Input<Request>, controls: SolveControls = {}): Observable<Response> {
    return defer(() => {
      const bytes = encodeInput(this.schemas.request, request);
      return this.stream(this.service.methods.solve, bytes, controls.stopSignal).pipe(
        catchError((error: unknown) => this.withEveryFault(error, bytes)),
        withinStopGrace(controls),
      );
    });
  }

  watch(runId: string): Observable<Response> {
    return this.stream(this.service.methods.watch, WatchRequest.encode({ runId }).finish());
  }

  async stop(runId: string): Promise<void> {
    await this.call(this.service.methods.stop, StopRequest.encode({ runId }).finish());
  }

  async validate(request: Input<Request>): Promise<Findings> {
    const report = await this.call(this.service.methods.validate, encodeInput(this.schemas.request, request));
    const { errors, warnings } = validationReportSchema.decode(report);
    return { errors: errors.map(toFault), warnings: warnings.map(toFault) };
  }

  /** Calls that still await their answer fail: on a silent server they would keep the process alive. */
  close(): void {
    for (const call of this.unanswered) call.cancel();
    this.client.close();
  }

  protected call({ path, requestSerialize, responseDeserialize }: RawMethod, request: Uint8Array): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      const call = this.client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        (error, response) => {
          this.unanswered.delete(call);
          if (error) reject(this.explain(error));
          else resolve(response as Uint8Array);
        },
      );
      this.unanswered.add(call);
    });
  }

  private stream(method: RawMethod, request: Uint8Array, stopSignal?: AbortSignal): Observable<Response> {
    const { path, requestSerialize, responseDeserialize } = method;
    return new Observable<Uint8Array>((subscriber) => {
      const call = this.client.makeServerStreamRequest(path, requestSerialize, responseDeserialize, request);
      let runId: string | undefined;
      const stopIfAsked = (): void => {
        if (stopSignal?.aborted && runId) this.stop(runId).catch((error: unknown) => subscriber.error(error));
      };
      stopSignal?.addEventListener('abort', stopIfAsked);
      call.on('metadata', (headers) => {
        runId = headers.get(RUN_ID_HEADER)[0]?.toString();
        stopIfAsked();
      });
      call.on('data', (bytes: Uint8Array) => subscriber.next(bytes));
      call.on('error', (error: ServiceError) => subscriber.error(this.explain(error)));
      call.on('end', () => subscriber.complete());
      return () => {
        stopSignal?.removeEventListener('abort', stopIfAsked);
        call.cancel();
      };
    }).pipe(map((bytes) => this.schemas.response.decode(bytes)));
  }

  /** A status has room for only a few faults, and for those only as text. */
  private async withEveryFault(error: unknown, request: Uint8Array): Promise<never> {
    if (!(error instanceof DrayError) || error.code !== 'invalid') throw error;
    const report = await this.validate(request).catch(() => undefined);
    throw report?.errors.length ? new DrayError('invalid', report.errors) : error;
  }

  private explain(error: ServiceError): DrayError {
    if (error.code !== status.UNAVAILABLE) return fromStatus(error);
    return generalError('unavailable', `the server at ${this.address} is unavailable: ${error.details}`);
  }
}

function toFault({ path = '', message = '', ...details }: Finding): Fault {
  return { path, message, ...details };
}
