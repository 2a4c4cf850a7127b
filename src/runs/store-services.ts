// Apart from the services themselves, so that a client's types do not bring in the store's.
import type { Observable } from 'rxjs';
import type { KeyServiceDefinition } from '../gen/dray/keys/v1/keys.js';
import type { RunServiceDefinition } from '../gen/dray/runs/v1/runs.js';

interface Method {
  readonly requestType: { decode(bytes: Uint8Array): unknown; fromPartial(fields: never): unknown };
  readonly responseType: { decode(bytes: Uint8Array): unknown };
  readonly responseStream: boolean;
}

export interface Definition {
  readonly methods: Readonly<Record<string, Method>>;
}

type Answer<M extends Method> = M['responseStream'] extends true
  ? Observable<ReturnType<M['responseType']['decode']>>
  : Promise<ReturnType<M['responseType']['decode']>>;

/** As it is implemented: each request is whole. */
export type ServiceOf<D extends Definition> = {
  [Key in keyof D['methods']]: (
    request: ReturnType<D['methods'][Key]['requestType']['decode']>,
  ) => Answer<D['methods'][Key]>;
};

/** As it is called: a request needs only the fields that are not at their defaults. */
export type CallsOf<D extends Definition> = {
  [Key in keyof D['methods']]: (
    request?: Parameters<D['methods'][Key]['requestType']['fromPartial']>[0],
  ) => Answer<D['methods'][Key]>;
};

export type KeyService = ServiceOf<KeyServiceDefinition>;
export type RunService = ServiceOf<RunServiceDefinition>;

/** A service in this process, to be called as its client is. */
export function callsOf<D extends Definition>({ methods }: D, service: object): CallsOf<D> {
  const calls = Object.entries(methods).map(([key, { requestType }]) => [
    key,
    (request = {}) =>
      (service as Record<string, (whole: unknown) => unknown>)[key](requestType.fromPartial(request as never)),
  ]);
  return Object.fromEntries(calls) as CallsOf<D>;
}
