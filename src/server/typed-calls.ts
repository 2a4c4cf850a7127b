// Calls of the proto3 services, whatever carries them. Their requests are decoded on the main thread.
import { BinaryReader } from '@bufbuild/protobuf/wire';
import { defer, map, type Observable, type ObservableInput } from 'rxjs';
import { DrayError } from '../base/errors.js';
import type { Lab } from '../experiments/lab.js';
import { AppServiceDefinition } from '../gen/dray/apps/v1/apps.js';
import { ExperimentServiceDefinition } from '../gen/dray/experiments/v1/experiments.js';
import { KeyServiceDefinition } from '../gen/dray/keys/v1/keys.js';
import { RunServiceDefinition } from '../gen/dray/runs/v1/runs.js';
import type { TypedDefinition } from '../rpc/services.js';
import { requireAdmin, type Caller } from '../runs/caller.js';
import { generalError } from '../runs/failure.js';
import { StoredKeys } from '../runs/key-service.js';
import type { Runs } from '../runs/runs.js';
import type { Gate } from './access.js';

/** A request that only names things. */
const NAMING_BYTES = 4096;
/** Room for the largest batch. Bytes are not copied, so they cost nothing to decode. */
const MOST = { fields: 1_000_000, textBytes: 32 << 20 };

export interface TypedService {
  readonly definition: TypedDefinition<string>;
  /** Gives the encoded responses. */
  call(key: string, caller: Caller, request: Uint8Array): Observable<Uint8Array>;
}

export function typedServices(runs: Runs, lab: Lab, gate: Gate): TypedService[] {
  const keys = new StoredKeys(runs.plant.store.keys, () => gate.refresh());
  return [
    typedService(RunServiceDefinition, decodeNames, ({ owner }) => runs.serviceFor(owner)),
    typedService(KeyServiceDefinition, decodeNames, (caller) => {
      requireAdmin(caller);
      return keys;
    }),
    typedService(AppServiceDefinition, decodeBounded, (caller) => lab.appsFor(caller)),
    typedService(ExperimentServiceDefinition, decodeBounded, (caller) => lab.experimentsFor(caller)),
  ];
}

interface Decoder<T> {
  decode(input: BinaryReader | Uint8Array): T;
}

function typedService<Key extends string>(
  definition: TypedDefinition<Key>,
  decode: (type: Decoder<unknown>, bytes: Uint8Array) => unknown,
  serviceFor: (caller: Caller) => Record<Key, (request: never) => ObservableInput<unknown>>,
): TypedService {
  const call = (key: string, caller: Caller, bytes: Uint8Array): Observable<Uint8Array> => {
    const { requestType, responseType } = definition.methods[key as Key];
    return defer(() => serviceFor(caller)[key as Key](decode(requestType, bytes) as never)).pipe(
      map((response) => responseType.encode(response).finish()),
    );
  };
  return { definition, call };
}

export function decodeNames<T>(type: Decoder<T>, bytes: Uint8Array, content = 'names'): T {
  if (bytes.length > NAMING_BYTES)
    throw generalError('invalid', `the request should hold just ${content}, but has ${bytes.length} bytes`);
  try {
    return type.decode(bytes);
  } catch {
    throw generalError('invalid', `the request is not a protobuf message with ${content}`);
  }
}

function decodeBounded<T>(type: Decoder<T>, bytes: Uint8Array): T {
  let [fields, textBytes] = [0, 0];
  const tooLarge = (): DrayError =>
    generalError(
      'exhausted',
      `the request must have at most ${MOST.fields} fields, and ${MOST.textBytes} bytes of text`,
    );
  const reader = new BinaryReader(bytes, (text) => {
    if ((textBytes += text.length) > MOST.textBytes) throw tooLarge();
    return Buffer.from(text).toString();
  });
  // This reads each field's tag, and then its length or value.
  const readNumber = reader.uint32.bind(reader);
  reader.uint32 = () => {
    if ((fields += 0.5) > MOST.fields) throw tooLarge();
    return readNumber();
  };
  try {
    return type.decode(reader);
  } catch (error) {
    throw error instanceof DrayError
      ? error
      : generalError('invalid', 'the request is not a protobuf message of its type');
  }
}
