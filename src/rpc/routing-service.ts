import type { MethodDefinition } from '@grpc/grpc-js';
import { RoutingServiceDefinition } from '../gen/dray/routing/v1/service.js';

export const ROUTING_SERVICE_NAME = RoutingServiceDefinition.fullName;
/** The response header of a `Solve` that holds its run id. */
export const RUN_ID_HEADER = 'dray-run-id';

type MethodKey = keyof typeof RoutingServiceDefinition.methods;
export type RawMethod = MethodDefinition<Uint8Array, Uint8Array>;

function rawMethod(key: MethodKey): RawMethod {
  const { name, requestStream, responseStream } = RoutingServiceDefinition.methods[key];
  const serialize = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const deserialize = (bytes: Buffer): Uint8Array => bytes;
  return {
    path: `/${ROUTING_SERVICE_NAME}/${name}`,
    requestStream,
    responseStream,
    requestSerialize: serialize,
    requestDeserialize: deserialize,
    responseSerialize: serialize,
    responseDeserialize: deserialize,
  };
}

/** The service with its messages left as bytes, so that each end chooses where to decode them. */
export const ROUTING_METHODS: Readonly<Record<MethodKey, RawMethod>> = {
  solve: rawMethod('solve'),
  validate: rawMethod('validate'),
  watch: rawMethod('watch'),
  stop: rawMethod('stop'),
  uploadModel: rawMethod('uploadModel'),
  uploadTransits: rawMethod('uploadTransits'),
};
