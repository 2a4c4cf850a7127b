import type { MethodDefinition } from '@grpc/grpc-js';
import { MatrixServiceDefinition } from '../gen/dray/matrix/v1/matrix.js';
import { RoutingServiceDefinition } from '../gen/dray/routing/v1/service.js';

/** The response header of a `Solve` that holds its run id. */
export const RUN_ID_HEADER = 'dray-run-id';

export type RawMethod = MethodDefinition<Uint8Array, Uint8Array>;
/** The calls that every model's service has. */
export type RunMethodKey = 'solve' | 'validate' | 'watch' | 'stop';

/** A model's service with its messages left as bytes, so that each end chooses where to decode them. */
export interface RawService<Key extends string = RunMethodKey> {
  readonly model: string;
  readonly name: string;
  readonly methods: Readonly<Record<Key, RawMethod>>;
}

interface Definition<Key extends string> {
  readonly fullName: string;
  readonly methods: Readonly<Record<Key, { name: string; requestStream: boolean; responseStream: boolean }>>;
}

export const ROUTING_SERVICE = rawService('routing', RoutingServiceDefinition);
export const MATRIX_SERVICE = rawService('matrix', MatrixServiceDefinition);

function rawService<Key extends string>(model: string, { fullName, methods }: Definition<Key>): RawService<Key> {
  const serialize = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const deserialize = (bytes: Buffer): Uint8Array => bytes;
  const raw = {} as Record<Key, RawMethod>;
  for (const key in methods) {
    const { name, requestStream, responseStream } = methods[key];
    raw[key] = {
      path: `/${fullName}/${name}`,
      requestStream,
      responseStream,
      requestSerialize: serialize,
      requestDeserialize: deserialize,
      responseSerialize: serialize,
      responseDeserialize: deserialize,
    };
  }
  return { model, name: fullName, methods: raw };
}
