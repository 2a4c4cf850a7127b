import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { describeSystemError } from '../../base/system-error.js';
import { fileError } from '../../formats/text.js';
import { messageOf } from '../job.js';
import type { Service, ServiceSettings } from './service.js';

/** How long a closing server waits for replies that are on their way. */
const CLOSE_GRACE_MS = 3000;
const SWEEP_MS = 20;
const ADDRESS = /^(?:\[([\da-f:.]+)\]|([\w.-]*)):(\d+)$/i;

export interface ModelServer {
  /** With the port that was really bound. */
  readonly url: string;
  /** Stops listening, ends each run with its best output, and waits until those are sent. */
  readonly close: () => Promise<void>;
}

export async function listen(
  service: Service,
  { address, certificate, key }: ServiceSettings['http'],
): Promise<ModelServer> {
  const [, ipv6, name, port] = ADDRESS.exec(address) ?? [];
  if (!(Number(port) <= 65_535))
    throw fileError('runner.http.address', 'must be host:port, or :port for every interface', address);
  const isSecure = Boolean(certificate || key);
  const server = isSecure ? await secureServer(certificate, key) : createServer();
  server.on('request', (request, response) => void service.handle(request, response));
  await once(server.listen(Number(port), ipv6 ?? (name || undefined)), 'listening').catch((error: unknown) => {
    throw fileError(
      'runner.http.address',
      `cannot be listened on: ${describeSystemError(error)}`,
      address,
      'unavailable',
    );
  });
  const host = ipv6 ? `[${ipv6}]` : name || 'localhost';
  let closing: Promise<void> | undefined;
  return {
    url: `${isSecure ? 'https' : 'http'}://${host}:${(server.address() as AddressInfo).port}`,
    close: () => (closing ??= close(server, service)),
  };
}

async function close(server: Server, service: Service): Promise<void> {
  const closed = once(server.close(), 'close');
  await service.close();
  const timers = [
    setInterval(() => server.closeIdleConnections(), SWEEP_MS),
    setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS),
  ];
  await closed;
  timers.forEach((timer) => clearTimeout(timer));
}

async function secureServer(certificateFile?: string, keyFile?: string): Promise<Server> {
  const cert = await readNamed('runner.http.certificate', certificateFile);
  const key = await readNamed('runner.http.key', keyFile);
  try {
    return createSecureServer({ cert, key });
  } catch (error) {
    const cause = (error as { reason?: string }).reason ?? messageOf(error);
    throw fileError(
      'runner.http.certificate',
      `and runner.http.key must be a pair in PEM, with no passphrase: ${cause}`,
    );
  }
}

async function readNamed(option: string, file: string | undefined): Promise<Buffer> {
  if (!file) throw fileError(option, 'is needed for HTTPS');
  const pem = await readFile(file).catch((error: unknown) => {
    throw fileError(option, `cannot be read: ${describeSystemError(error)}`, file);
  });
  if (pem.includes('-----BEGIN')) return pem;
  throw fileError(option, 'must name a file in PEM', file);
}
