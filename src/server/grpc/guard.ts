import { ServerInterceptingCall, status } from '@grpc/grpc-js';
import type { Metadata, ServerInterceptingCallInterface, ServerInterceptor } from '@grpc/grpc-js';
import { toStatus } from '../../rpc/status.js';
import type { Caller } from '../../runs/caller.js';
import type { Credentials, Gate } from '../access.js';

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

/** Tells how a call ended. Only the innermost call sees the statuses that grpc-js sends itself, as for a deadline. */
export function noteStatus(call: ServerInterceptingCallInterface): () => string {
  let code: status | undefined;
  const send = call.sendStatus.bind(call);
  call.sendStatus = (outcome) => {
    code ??= outcome.code;
    send(outcome);
  };
  return () => status[code ?? status.CANCELLED];
}
