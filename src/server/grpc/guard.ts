import { ServerInterceptingCall, status } from '@grpc/grpc-js';
import type { Metadata, ServerInterceptor } from '@grpc/grpc-js';
import { toStatus } from '../../rpc/status.js';
import type { Caller, Credentials, Gate } from '../access.js';
import type { Metrics } from '../metrics.js';

const HEALTH = '/grpc.health.v1.Health/';

const callers = new WeakMap<Metadata, Caller>();

/** Turns a call away on its headers, before any of its message is read. Only health checks are open to all. */
export function guardCalls(gate: Gate): ServerInterceptor {
  return ({ path }, call) => {
    if (path.startsWith(HEALTH)) return new ServerInterceptingCall(call);
    const onReceiveMetadata = (metadata: Metadata, pass: (metadata: Metadata) => void): void => {
      gate.admit({ ...(metadata.getMap() as Credentials), host: call.getHost() }).then(
        (caller) => {
          callers.set(metadata, caller);
          pass(metadata);
        },
        (error: unknown) => call.sendStatus(toStatus(error)),
      );
    };
    return new ServerInterceptingCall(call, { start: (next) => next({ onReceiveMetadata }) });
  };
}

export function callerOf({ metadata }: { metadata: Metadata }): Caller {
  const caller = callers.get(metadata);
  if (caller === undefined) throw new Error('A call got past the guard.');
  return caller;
}

/** Must come before the guard, to see its refusals. */
export function countCalls(metrics: Metrics): ServerInterceptor {
  return ({ path }, call) => {
    let code = status.CANCELLED;
    return new ServerInterceptingCall(call, {
      // This fires at the end of every call.
      start: (next) => next({ onCancel: () => metrics.countRequest('grpc', path, status[code]) }),
      sendStatus(outcome, next) {
        code = outcome.code;
        next(outcome);
      },
    });
  };
}
