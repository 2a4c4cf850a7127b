import { expect } from 'vitest';
import type { Service } from './service.js';

/** Submits a request, waits for it to succeed, and fetches the result. With no `path` it is an envelope. */
export async function throughIcepack(
  service: Service,
  path: string,
  body: string | Uint8Array,
  route = 'vehicle-router',
) {
  const url = `http://${service.httpAddress}/${route}/solve/${path}`;
  const { requestid } = (await (await fetch(url, { method: 'POST', body })).json()) as any;
  await expect
    .poll(async () => (await service.runs('GetRun', { run_id: requestid })).run.status)
    .toBe('RUN_STATUS_SUCCEEDED');
  return fetch(path ? `${url}/${requestid}` : url + requestid);
}
