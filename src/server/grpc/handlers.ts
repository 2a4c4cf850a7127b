import type { UntypedServiceImplementation } from '@grpc/grpc-js';
import { defer, map, type Observable, type ObservableInput } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import { StopRequest, StopResponse, UploadResponse, WatchRequest } from '../../gen/dray/routing/v1/service.js';
import { IDEMPOTENCY_HEADER, type Codec, type TypedDefinition } from '../../rpc/services.js';
import { generalError } from '../../runs/failure.js';
import type { RunName, Runs } from '../../runs/runs.js';
import type { Caller } from '../access.js';
import { streaming, unary, type StreamCall, type UnaryCall } from './calls.js';
import { callerOf } from './guard.js';
import { timingOf } from './timing.js';

/** A request that only names things is decoded on the main thread, so it must be small. */
const MAX_NAMING_BYTES = 4096;

type Call = UnaryCall | StreamCall;

export function modelHandlers(runs: Runs, model: string): UntypedServiceImplementation {
  const payloadOf = (call: Call): { model: string; bytes: Uint8Array; owner: string } => ({
    model,
    bytes: call.request,
    owner: callerOf(call).owner,
  });
  const nameIn = (call: Call, type: typeof WatchRequest | typeof StopRequest): RunName => {
    const { runId } = decodeSmall(type, call.request, 'a runId');
    if (!runId) throw new DrayError('invalid', [{ path: 'runId', message: 'is required' }]);
    return { model, runId, owner: callerOf(call).owner };
  };
  const upload = (messageName: string): ReturnType<typeof unary> =>
    unary((call) =>
      runs.upload(payloadOf(call), messageName).pipe(map((id) => UploadResponse.encode({ id }).finish())),
    );

  return {
    solve: streaming((call) =>
      runs.solve({ ...payloadOf(call), ...timingOf(call) }, call.metadata.get(IDEMPOTENCY_HEADER)[0]?.toString()),
    ),
    validate: unary((call) => runs.validate(payloadOf(call))),
    watch: streaming((call) => runs.watch(nameIn(call, WatchRequest))),
    stop: unary(async (call) => {
      await runs.stop(nameIn(call, StopRequest));
      return StopResponse.encode({}).finish();
    }),
    uploadModel: upload('Model'),
    uploadTransits: upload('TransitSet'),
  };
}

/** For a service whose requests are all small. `serviceFor` may refuse a caller by throwing. */
export function typedHandlers<Key extends string>(
  { methods }: TypedDefinition<Key>,
  serviceFor: (caller: Caller) => Record<Key, (request: never) => ObservableInput<unknown>>,
): UntypedServiceImplementation {
  const handlers: UntypedServiceImplementation = {};
  for (const key in methods) {
    const { requestType, responseType, responseStream } = methods[key];
    const answer = (call: Call): Observable<Uint8Array> =>
      defer(() => serviceFor(callerOf(call))[key](decodeSmall(requestType, call.request, 'names') as never)).pipe(
        map((response) => responseType.encode(response as never).finish()),
      );
    handlers[key] = responseStream
      ? streaming((call) => answer(call).pipe(map((response) => ({ kind: 'plan', response }))))
      : unary(answer);
  }
  return handlers;
}

function decodeSmall<T>(type: Pick<Codec<T>, 'decode'>, bytes: Uint8Array, content: string): T {
  if (bytes.length > MAX_NAMING_BYTES) {
    throw generalError('invalid', `the request should hold just ${content}, but has ${bytes.length} bytes`);
  }
  try {
    return type.decode(bytes);
  } catch {
    throw generalError('invalid', `the request is not a protobuf message with ${content}`);
  }
}
