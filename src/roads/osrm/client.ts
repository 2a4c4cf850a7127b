import { catchError, filter, interval, Observable, retry, throwError, timer } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import type { Position } from '../geometry.js';

/** Before each further try. The first is at once: the usual fault is a connection that the server closed during a search. */
const PAUSES_MS = [0, 200, 1000];
const LOOK_MS = 20;
/** Statuses that may pass. So may any from 500 up. */
const TRY_LATER = [408, 429];
const URI_TOO_LONG = 414;
/** How many requests of one run are under way at once. */
export const AT_ONCE = 6;

/** The fields that every reply has. A `code` other than `Ok` is for the caller to deal with. */
export interface Reply {
  readonly code: string;
  readonly message?: string;
}

class PassingFault extends Error {}

/** Emits soon after `isOver` comes true. */
export function whenOver(isOver: () => boolean): Observable<unknown> {
  return interval(LOOK_MS).pipe(filter(isOver));
}

/** Calls one OSRM server. Unsubscribing drops the request. */
export class OsrmClient {
  /** How long the quickest reply took. */
  quickestMs = Infinity;
  private readonly base: URL;

  constructor(
    url: string,
    private readonly profile: string,
    private readonly timeoutSeconds: number,
  ) {
    this.base = new URL(url);
  }

  get(service: 'table' | 'route', positions: readonly Position[], query: string): Observable<Reply> {
    const { origin, pathname, search } = this.base;
    const coordinates = positions.map(({ longitude, latitude }) => `${longitude.toFixed(6)},${latitude.toFixed(6)}`);
    const profile = this.profile === 'car' ? 'driving' : encodeURIComponent(this.profile);
    const path = `${pathname.replace(/\/+$/, '')}/${service}/v1/${profile}/${coordinates.join(';')}`;
    const url = `${origin}${path}?${query}${search.replace('?', '&')}`;
    return new Observable<Reply>((subscriber) => {
      const aborter = new AbortController();
      const late = new PassingFault(`it did not answer within ${this.timeoutSeconds} s`);
      const timeout = setTimeout(() => aborter.abort(late), 1000 * this.timeoutSeconds);
      this.fetch(url, aborter.signal).then(
        (reply) => (subscriber.next(reply), subscriber.complete()),
        (error: unknown) => subscriber.error(error),
      );
      return () => (clearTimeout(timeout), aborter.abort());
    }).pipe(
      retry({
        count: PAUSES_MS.length,
        delay: (error: unknown, tries) =>
          error instanceof PassingFault ? timer(PAUSES_MS[tries - 1]) : throwError(() => error),
      }),
      catchError((error: unknown) => {
        throw error instanceof PassingFault
          ? this.failure(`${error.message}, in ${1 + PAUSES_MS.length} tries`)
          : error;
      }),
    );
  }

  /** It names the server by its origin alone, as the rest of the address may hold a key. */
  failure(cause: string): DrayError {
    return new DrayError('unavailable', [{ path: '', message: `OSRM at ${this.base.origin} failed: ${cause}` }]);
  }

  refusal({ code, message }: Reply): DrayError {
    return this.failure(`it answered ${JSON.stringify([code, message].filter(Boolean).join(': ').slice(0, 200))}`);
  }

  private async fetch(url: string, signal: AbortSignal): Promise<Reply> {
    const began = performance.now();
    const { status, text } = await this.exchange(url, signal).catch((error: Error) => {
      const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
      throw error instanceof PassingFault ? error : new PassingFault(`it cannot be reached (${message || code})`);
    });
    if (status >= 500 || TRY_LATER.includes(status)) throw new PassingFault(`it answered with status ${status}`);
    if (status === URI_TOO_LONG) return { code: 'TooBig' };
    this.quickestMs = Math.min(this.quickestMs, performance.now() - began);
    const reply = parse(text);
    if (typeof reply?.code !== 'string') throw this.failure(`its answer, with status ${status}, is not OSRM's JSON`);
    return reply as Reply;
  }

  private async exchange(url: string, signal: AbortSignal): Promise<{ status: number; text: string }> {
    const { username, password } = this.base;
    const credentials = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64');
    const headers: Record<string, string> = username ? { authorization: `Basic ${credentials}` } : {};
    // A redirect would send the customers' positions somewhere that the operator never named.
    const response = await fetch(url, { signal, headers, redirect: 'manual' });
    return { status: response.status, text: await response.text() };
  }
}

function parse(text: string): Partial<Reply> | null {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
