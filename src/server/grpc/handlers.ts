import type { UntypedServiceImplementation } from '@grpc/grpc-js';
import { map } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import { StopRequest, StopResponse, UploadResponse, WatchRequest } from '../../gen/dray/routing/v1/service.js';
import { generalError } from '../../runs/failure.js';
import type { Runs } from '../../runs/runs.js';
import { streaming, unary } from './calls.js';
import { timingOf } from './timing.js';

/** A request that only names a run is decoded on the main thread, so it must be small. */
const MAX_NAMING_BYTES = 4096;

export function runHandlers(runs: Runs, model: string): UntypedServiceImplementation {
  return {
    solve: streaming((call) => runs.solve({ model, bytes: call.request, ...timingOf(call) })),
    validate: unary(({ request }) => runs.validate({ model, bytes: request })),
    watch: streaming(({ request }) => runs.watch(model, readRunId(WatchRequest, request))),
    stop: unary(async ({ request }) => {
      await runs.stop(model, readRunId(StopRequest, request));
      return StopResponse.encode({}).finish();
    }),
  };
}

export function uploadHandlers(runs: Runs, model: string): UntypedServiceImplementation {
  const upload = (messageName: string): ReturnType<typeof unary> =>
    unary(({ request }) =>
      runs.upload({ model, bytes: request }, messageName).pipe(map((id) => UploadResponse.encode({ id }).finish())),
    );
  return { uploadModel: upload('Model'), uploadTransits: upload('TransitSet') };
}

function readRunId(type: typeof WatchRequest | typeof StopRequest, bytes: Uint8Array): string {
  if (bytes.length > MAX_NAMING_BYTES) {
    throw generalError('invalid', `the request should hold just a runId, but has ${bytes.length} bytes`);
  }
  let runId: string | undefined;
  try {
    ({ runId } = type.decode(bytes));
  } catch {
    throw generalError('invalid', 'the request is not a protobuf message with a runId');
  }
  if (!runId) throw new DrayError('invalid', [{ path: 'runId', message: 'is required' }]);
  return runId;
}
