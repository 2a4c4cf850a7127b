import type { MethodDefinition } from '@grpc/grpc-js';
import { MatrixServiceDefinition } from '../gen/dray/matrix/v1/matrix.js';
import { PeriodicServiceDefinition } from '../gen/dray/periodic/v1/periodic.js';
import { RoutingServiceDefinition } from '../gen/dray/routing/v1/service.js';
import { SourcingServiceDefinition } from '../gen/dray/sourcing/v1/sourcing.js';
import { StopsServiceDefinition } from '../gen/dray/stops/v1/stops.js';
import { StreetsServiceDefinition } from '../gen/dray/streets/v1/streets.js';
import { TerritoryServiceDefinition } from '../gen/dray/territory/v1/territory.js';

/** The response header of a `Solve` that holds its run id. */
export const RUN_ID_HEADER = 'dray-run-id';
/** The request header that makes a submission safe to send again. */
export const IDEMPOTENCY_HEADER = 'idempotency-key';

export type RawMethod = MethodDefinition<Uint8Array, Uint8Array>;
/** The calls that every model's service has. */
export type RunMethodKey = 'solve' | 'validate' | 'watch' | 'stop';

/** A model's service with its messages left as bytes, so that each end chooses where to decode them. */
export interface RawService<Key extends string = RunMethodKey> {
  readonly model: string;
  readonly name: string;
  readonly methods: Readonly<Record<Key, RawMethod>>;
}

/** A message type as ts-proto generates it. */
export interface Codec<T> {
  encode(message: T): { finish(): Uint8Array };
  decode(bytes: Uint8Array): T;
}

export interface TypedMethod<Request = unknown, Response = unknown> {
  readonly name: string;
  readonly requestType: Codec<Request>;
  readonly responseType: Codec<Response>;
  readonly requestStream: boolean;
  readonly responseStream: boolean;
}

export interface TypedDefinition<Key extends string> {
  readonly fullName: string;
  readonly methods: Readonly<Record<Key, TypedMethod>>;
}

export const ROUTING_SERVICE = rawService('routing', RoutingServiceDefinition);
export const MATRIX_SERVICE = rawService('matrix', MatrixServiceDefinition);
export const STOPS_SERVICE = rawService('stops', StopsServiceDefinition);
export const PERIODIC_SERVICE = rawService('periodic', PeriodicServiceDefinition);
export const TERRITORY_SERVICE = rawService('territory', TerritoryServiceDefinition);
export const STREETS_SERVICE = rawService('streets', StreetsServiceDefinition);
export const SOURCING_SERVICE = rawService('sourcing', SourcingServiceDefinition);
export const MODEL_SERVICES: readonly RawService[] = [
  ROUTING_SERVICE,
  MATRIX_SERVICE,
  STOPS_SERVICE,
  PERIODIC_SERVICE,
  TERRITORY_SERVICE,
  STREETS_SERVICE,
  SOURCING_SERVICE,
];

function rawService<Key extends string>(model: string, definition: TypedDefinition<Key>): RawService<Key> {
  return { model, name: definition.fullName, methods: rawMethods(definition) };
}

export function rawMethods<Key extends string>({ fullName, methods }: TypedDefinition<Key>): Record<Key, RawMethod> {
  const raw = {} as Record<Key, RawMethod>;
  for (const key in methods) raw[key] = rawMethod(fullName, methods[key]);
  return raw;
}

export function rawMethod(service: string, { name, requestStream, responseStream }: TypedMethod): RawMethod {
  const serialize = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const deserialize = (bytes: Buffer): Uint8Array => bytes;
  return {
    path: `/${service}/${name}`,
    requestStream,
    responseStream,
    requestSerialize: serialize,
    requestDeserialize: deserialize,
    responseSerialize: serialize,
    responseDeserialize: deserialize,
  };
}
