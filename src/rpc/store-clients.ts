import { defer, map, type Observable } from 'rxjs';
import * as keys from '../gen/dray/keys/v1/keys.js';
import * as runs from '../gen/dray/runs/v1/runs.js';
import type { KeyService, RunService } from '../runs/store-services.js';
import { Connection, type ClientOptions } from './connection.js';
import { rawMethod, type Codec, type TypedMethod } from './services.js';

/** A method of a proto3 service, whose requests need only the fields that are not at their defaults. */
interface Method<Request, Response> extends TypedMethod<Request, Response> {
  readonly requestType: Codec<Request> & { fromPartial(fields: never): Request };
}

class TypedClient {
  private readonly connection: Connection;

  protected constructor(
    private readonly service: string,
    address: string,
    options?: ClientOptions,
  ) {
    this.connection = new Connection(address, options);
  }

  close(): void {
    this.connection.close();
  }

  protected async call<In, Out>(method: Method<In, Out>, request: Partial<In>): Promise<Out> {
    return method.responseType.decode(
      await this.connection.call(rawMethod(this.service, method), encode(method, request)),
    );
  }

  protected stream<In, Out>(method: Method<In, Out>, request: Partial<In>): Observable<Out> {
    return defer(() => this.connection.stream(rawMethod(this.service, method), encode(method, request))).pipe(
      map((bytes) => method.responseType.decode(bytes)),
    );
  }
}

function encode<In>({ requestType }: Method<In, unknown>, request: Partial<In>): Uint8Array {
  return requestType.encode(requestType.fromPartial(request as never)).finish();
}

const RUNS = runs.RunServiceDefinition;
const KEYS = keys.KeyServiceDefinition;

/** A client of `RunService`. */
export class RunsClient extends TypedClient implements RunService {
  constructor(address: string, options?: ClientOptions) {
    super(RUNS.fullName, address, options);
  }

  listRuns(request: Partial<runs.ListRunsRequest> = {}): Promise<runs.ListRunsResponse> {
    return this.call(RUNS.methods.listRuns, request);
  }

  getRun(request: Partial<runs.GetRunRequest>): Promise<runs.GetRunResponse> {
    return this.call(RUNS.methods.getRun, request);
  }

  watchRun(request: runs.WatchRunRequest): Observable<runs.WatchRunResponse> {
    return this.stream(RUNS.methods.watchRun, request);
  }

  cancelRun(request: runs.CancelRunRequest): Promise<runs.CancelRunResponse> {
    return this.call(RUNS.methods.cancelRun, request);
  }

  deleteRun(request: runs.DeleteRunRequest): Promise<runs.DeleteRunResponse> {
    return this.call(RUNS.methods.deleteRun, request);
  }
}

/** A client of `KeyService`. */
export class KeysClient extends TypedClient implements KeyService {
  constructor(address: string, options?: ClientOptions) {
    super(KEYS.fullName, address, options);
  }

  createKey(request: Partial<keys.CreateKeyRequest>): Promise<keys.CreateKeyResponse> {
    return this.call(KEYS.methods.createKey, request);
  }

  listKeys(): Promise<keys.ListKeysResponse> {
    return this.call(KEYS.methods.listKeys, {});
  }

  rotateKey(request: keys.RotateKeyRequest): Promise<keys.RotateKeyResponse> {
    return this.call(KEYS.methods.rotateKey, request);
  }

  revokeKey(request: keys.RevokeKeyRequest): Promise<keys.RevokeKeyResponse> {
    return this.call(KEYS.methods.revokeKey, request);
  }
}
