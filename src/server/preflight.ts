// What is checked before any port is opened.
import { BlockList, isIP } from 'node:net';
import { DrayError } from '../base/errors.js';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  return host === 'localhost' || LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}

/** `mayBeReached` if there are API keys, or the operator has said that none are wanted. */
export function checkHost(host: string, mayBeReached: boolean): void {
  if (isLoopback(host) || mayBeReached) return;
  const message = `${host} is not a loopback address, and anyone who can reach it could use the server; make an API key with \`dray keys create\`, or pass --insecure to allow that`;
  throw new DrayError('invalid', [{ path: '--host', message }]);
}
