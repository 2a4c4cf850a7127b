import { batch, signal } from '@preact/signals';
import type { Fault } from '../contract.js';
import { recall, remember } from '../shell/storage.js';

/** In an object, so that entering the same key again counts as a change. */
export const apiKey = signal(keyOf(recall('sessionStorage', 'key')));
/** Why the server last asked for a key, until one is entered. */
export const keyRefusal = signal<string>();

function keyOf(secret: string | undefined): { readonly secret: string } | undefined {
  return secret === undefined ? undefined : { secret };
}

export function adoptKey(secret: string | undefined): void {
  remember('sessionStorage', 'key', secret);
  batch(() => {
    apiKey.value = keyOf(secret);
    keyRefusal.value = undefined;
  });
}

export class ApiError extends Error {
  constructor(
    /** 0 if there was no answer. */
    readonly status: number,
    readonly faults: readonly Fault[],
  ) {
    super(faults[0]?.message);
  }

  /** Whether the same call may well succeed in a moment. */
  get mayPass(): boolean {
    return this.status === 0 || this.status === 429 || this.status >= 502;
  }
}

export function faultsOf(error: unknown): readonly Fault[] {
  return error instanceof ApiError ? error.faults : [{ path: '', message: String(error) }];
}

export async function call(path: string, options: RequestInit = {}): Promise<Response> {
  const key = apiKey.peek();
  const headers = key && { Authorization: `Bearer ${key.secret}` };
  const response = await fetch(`api/${path}`, { ...options, headers }).catch(() => {
    throw new ApiError(0, [{ path: '', message: 'the server cannot be reached' }]);
  });
  if (response.ok) return response;
  // A proxy's own errors are not JSON.
  const body: { faults?: Fault[] } = await response.json().catch(() => ({}));
  const faults = body.faults ?? [{ path: '', message: `the server answered with status ${response.status}` }];
  if (response.status === 401) keyRefusal.value = faults[0].message;
  throw new ApiError(response.status, faults);
}

export async function getJson<Answer>(path: string): Promise<Answer> {
  return (await call(path)).json();
}

export async function post<Answer>(path: string, body: FormData | string): Promise<Answer> {
  return (await call(path, { method: 'POST', body })).json();
}

/** A link could not carry the key. */
export async function download(path: string, name: string): Promise<void> {
  save(await (await call(path)).blob(), name);
}

export function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
