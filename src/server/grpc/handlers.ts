import type { UntypedServiceImplementation } from '@grpc/grpc-js';
import { map, type Observable } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import { StopRequest, StopResponse, UploadResponse, WatchRequest } from '../../gen/dray/routing/v1/service.js';
import { IDEMPOTENCY_HEADER } from '../../rpc/services.js';
import type { RunName, Runs } from '../../runs/runs.js';
import { decodeNames, type TypedService } from '../typed-calls.js';
import { streaming, unary, type StreamCall, type UnaryCall } from './calls.js';
import { callerOf } from './guard.js';
import { timingOf } from './timing.js';

type Call = UnaryCall | StreamCall;

export function modelHandlers(runs: Runs, model: string): UntypedServiceImplementation {
  const payloadOf = (call: Call): { model: string; bytes: Uint8Array; owner: string } => ({
    model,
    bytes: call.request,
    owner: callerOf(call).owner,
  });
  const nameIn = (call: Call, type: typeof WatchRequest | typeof StopRequest): RunName => {
    const { runId } = decodeNames(type, call.request, 'a runId');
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

export function typedHandlers(service: TypedService): UntypedServiceImplementation {
  const handlers: UntypedServiceImplementation = {};
  for (const [key, { responseStream }] of Object.entries(service.definition.methods)) {
    const answer = (call: Call): Observable<Uint8Array> => service.call(key, callerOf(call), call.request);
    // A run's log comes in pieces, of which none may be passed over. Other streams give whole states.
    const keepsAll = key === 'watchAppRun';
    handlers[key] = responseStream
      ? streaming((call) => answer(call).pipe(map((response) => ({ kind: 'plan', response }))), keepsAll)
      : unary(answer);
  }
  return handlers;
}
