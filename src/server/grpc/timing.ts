import { ServerInterceptingCall } from '@grpc/grpc-js';
import type { Metadata, ServerInterceptingCallInterface, ServerInterceptor } from '@grpc/grpc-js';
import { clock } from '../../engine/options.js';
import type { StreamCall } from './calls.js';

/** Left before a deadline for the final message to reach the client, but never over a quarter of the time. */
const SENDING_MS = 100;
/** No timeout is negative, so a new call's deadline cannot truly lie this far in the past. */
const OVERFLOW_MS = 1000;

const arrivals = new WeakMap<Metadata, number>();

/** Notes when each call's headers came. A handler is called only once the whole request has, which may be much later. */
export const noteArrival: ServerInterceptor = (_method, call) =>
  new ServerInterceptingCall(call, {
    start: (next) =>
      next({
        onReceiveMetadata: (metadata, pass) => {
          arrivals.set(metadata, clock());
          pass(metadata);
        },
      }),
  });

/**
 * grpc-js holds a timeout in 32 bits, so one of over 24 days may turn negative and fail its call at once. Clients send
 * those to mean "never". No public hook reaches the timer, so this must be given the innermost call.
 */
export function liftOverflowedDeadline(call: ServerInterceptingCallInterface): void {
  if (Number(call.getDeadline()) > Date.now() - OVERFLOW_MS || !('deadlineTimer' in call)) return;
  clearTimeout(call.deadlineTimer as NodeJS.Timeout);
  Object.assign(call, { deadline: Infinity });
}

/** When the call arrived, and when its final message must be on its way, on the engine's clock. */
export function timingOf(call: StreamCall): { arrivedAt: number; deadline: number } {
  const now = clock();
  const left = Number(call.getDeadline()) - Date.now();
  return { arrivedAt: arrivals.get(call.metadata) ?? now, deadline: now + left - Math.min(SENDING_MS, left / 4) };
}
