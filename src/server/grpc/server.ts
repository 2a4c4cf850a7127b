import { promisify } from 'node:util';
import { Server, ServerCredentials, ServerInterceptingCall, logVerbosity, setLogVerbosity } from '@grpc/grpc-js';
import type { ServerInterceptor } from '@grpc/grpc-js';
import { HealthImplementation } from 'grpc-health-check';
import { MIB } from '../../runs/limits.js';
import type { Runs } from '../../runs/runs.js';
import type { Front } from '../front.js';
import { SMALL_ALLOWANCE } from '../incoming.js';
import { formatAddress, listenError, type Listener } from '../listener.js';
import type { Tls } from '../tls.js';
import type { TypedService } from '../typed-calls.js';
import { guardCalls, noteStatus } from './guard.js';
import { receiveWithin } from './receiving.js';
import { addReflection } from './reflection.js';
import { addServices } from './services.js';
import { liftOverflowedDeadline, noteArrival } from './timing.js';

/** How long a closing server waits for clients to read their last messages. */
const CLOSE_GRACE_MS = 3000;
/** Pings find a client that vanished without closing its connection, whose run would otherwise go on. */
const KEEPALIVE_MS = 60_000;

export async function listenGrpc(
  front: Front,
  runs: Runs,
  typed: readonly TypedService[],
  port: number,
): Promise<Listener> {
  const { gate, host, tls } = front;
  const { maxMessageMib } = runs.plant.executor.limits;
  // grpc-js would print a failure to bind as well as report it.
  if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);
  const server = new Server({
    'grpc.max_receive_message_length': maxMessageMib * MIB,
    'grpc.keepalive_time_ms': KEEPALIVE_MS,
    interceptors: [mendCalls(front), noteArrival, guardCalls(gate)],
  });
  // The empty name stands for the server as a whole.
  const healthNames = ['', ...addServices(server, runs, typed)];
  const health = new HealthImplementation(Object.fromEntries(healthNames.map((name) => [name, 'SERVING'])));
  health.addToServer(server);
  addReflection(server);

  const bind = promisify(server.bindAsync.bind(server));
  const boundPort = await bind(formatAddress(host, port), credentialsOf(tls)).catch((error: Error) => {
    server.forceShutdown();
    throw listenError(error, host, port, '--grpc-port');
  });
  return {
    address: formatAddress(host, boundPort),
    reportDraining: () => healthNames.forEach((name) => health.setStatus(name, 'NOT_SERVING')),
    close: () => shutDown(server),
  };
}

function credentialsOf(tls: Tls | undefined): ServerCredentials {
  if (tls === undefined) return ServerCredentials.createInsecure();
  const { cert, key, clientCa } = tls;
  return ServerCredentials.createSsl(
    clientCa ?? null,
    [{ cert_chain: cert, private_key: key }],
    clientCa !== undefined,
  );
}

/** Must be the first interceptor, which is given the innermost call. */
function mendCalls({ incoming, metrics }: Front): ServerInterceptor {
  return ({ path }, call) => {
    liftOverflowedDeadline(call);
    const statusName = noteStatus(call);
    const receiving = receiveWithin(call, path.startsWith('/dray.') ? incoming.allow() : SMALL_ALLOWANCE);
    // This fires at the end of every call.
    const onCancel = (): void => metrics.countRequest('grpc', path, statusName());
    return new ServerInterceptingCall(receiving, { start: (next) => next({ onCancel }) });
  };
}

function shutDown(server: Server): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      server.forceShutdown();
      resolve();
    }, CLOSE_GRACE_MS);
    server.tryShutdown(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
