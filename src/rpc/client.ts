import { Client, credentials, status } from '@grpc/grpc-js';
import type { ChannelCredentials, ClientUnaryCall, ServiceError } from '@grpc/grpc-js';
import { Observable, catchError, defer, map } from 'rxjs';
import { DrayError, type Fault, type Findings } from '../base/errors.js';
import type { Model, TransitSet } from '../gen/dray/routing/v1/model.js';
import {
  StopRequest,
  UploadResponse,
  WatchRequest,
  type Finding,
  type SolveRequest,
} from '../gen/dray/routing/v1/service.js';
import type { SolutionResponse } from '../gen/dray/routing/v1/solution.js';
import { generalError } from '../runs/failure.js';
import { encodeInput, type Input, type SolveControls } from '../runs/input.js';
import { withinStopGrace } from '../runs/stop-grace.js';
import * as schemas from '../schema/routing.js';
import { ROUTING_METHODS, RUN_ID_HEADER, type RawMethod } from './routing-service.js';
import { fromStatus } from './status.js';

/** A client of `RoutingService`. Each message may be given as a plain object or as bytes. Failures are `DrayError`s. */
export class RoutingClient {
  private readonly client: Client;
  private readonly unanswered = new Set<ClientUnaryCall>();

  constructor(
    private readonly address: string,
    channelCredentials: ChannelCredentials = credentials.createInsecure(),
  ) {
    // The plan for a large fleet is past gRPC's default of 4 MiB.
    this.client = new Client(address, channelCredentials, { 'grpc.max_receive_message_length': -1 });
  }

  /** Each subscription starts a run. Unsubscribing cancels it, unless it is detached. */
  solve(request: Input<SolveRequest>, controls: SolveControls = {}): Observable<SolutionResponse> {
    return defer(() => {
      const bytes = encodeInput(schemas.solveRequestSchema, request);
      return this.stream(ROUTING_METHODS.solve, bytes, controls.stopSignal).pipe(
        catchError((error: unknown) => this.withEveryFault(error, bytes)),
        withinStopGrace(controls),
      );
    });
  }

  watch(runId: string): Observable<SolutionResponse> {
    return this.stream(ROUTING_METHODS.watch, WatchRequest.encode({ runId }).finish());
  }

  async stop(runId: string): Promise<void> {
    await this.call(ROUTING_METHODS.stop, StopRequest.encode({ runId }).finish());
  }

  async validate(request: Input<SolveRequest>): Promise<Findings> {
    const report = await this.call(ROUTING_METHODS.validate, encodeInput(schemas.solveRequestSchema, request));
    const { errors, warnings } = schemas.validationReportSchema.decode(report);
    return { errors: errors.map(toFault), warnings: warnings.map(toFault) };
  }

  /** Resolves to an id for `modelID`. */
  async uploadModel(model: Input<Model>): Promise<string> {
    return this.upload(ROUTING_METHODS.uploadModel, encodeInput(schemas.modelSchema, model));
  }

  /** Resolves to an id for a generator's `requestId`. */
  async uploadTransits(transits: Input<TransitSet>): Promise<string> {
    return this.upload(ROUTING_METHODS.uploadTransits, encodeInput(schemas.transitSetSchema, transits));
  }

  /** Calls that still await their answer fail: on a silent server they would keep the process alive. */
  close(): void {
    for (const call of this.unanswered) call.cancel();
    this.client.close();
  }

  private async upload(method: RawMethod, message: Uint8Array): Promise<string> {
    return UploadResponse.decode(await this.call(method, message)).id ?? '';
  }

  private call({ path, requestSerialize, responseDeserialize }: RawMethod, request: Uint8Array): Promise<Uint8Array> {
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

  private stream(method: RawMethod, request: Uint8Array, stopSignal?: AbortSignal): Observable<SolutionResponse> {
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
    }).pipe(map((bytes) => schemas.solutionResponseSchema.decode(bytes)));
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
