import { isIPv6 } from 'node:net';
import type { DrayError } from '../base/errors.js';
import { generalError } from '../runs/failure.js';

/** One open port. */
export interface Listener {
  /** As `host:port`, with the port that was really bound. */
  readonly address: string;
  /** From now on, health checks fail. */
  reportDraining(): void;
  close(): Promise<void>;
}

const CAUSES = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'this user may not open that port',
  EADDRNOTAVAIL: 'that is not an address of this machine',
};

export function formatAddress(host: string, port: number): string {
  return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
}

/** It looks in the message, because grpc-js keeps no error code. */
export function listenError({ message }: Error, host: string, port: number, portFlag: string): DrayError {
  const [code, cause] = Object.entries(CAUSES).find(([known]) => message.includes(known)) ?? ['', message];
  const flag = code === 'EADDRINUSE' || code === 'EACCES' ? portFlag : '--host';
  return generalError('unavailable', `cannot listen on ${formatAddress(host, port)}: ${cause}; try another ${flag}`);
}
