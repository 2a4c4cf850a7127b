import { randomBytes } from 'node:crypto';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const APP_RUN_ID = /^[\w.-]{1,64}-[\da-f]{20}$/;

/** Other text names nothing, and is kept from the database, which refuses some characters. */
export function isId(text: string): boolean {
  return UUID.test(text) || APP_RUN_ID.test(text);
}

export function newAppRunId(instanceId: string): string {
  return `${instanceId}-${randomBytes(10).toString('hex')}`;
}
