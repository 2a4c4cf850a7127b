import type { ServerResponse } from 'node:http';
import { DrayError, describeFault, type ErrorCode } from '../../base/errors.js';
import { messageOf } from '../job.js';

const MOST_FAULTS = 100;
const STATUSES: Partial<Record<ErrorCode, number>> = {
  invalid: 400,
  'not-found': 400,
  exhausted: 413,
  cancelled: 503,
};

/** What a response carries, or a callback. */
export interface Reply {
  readonly status: number;
  readonly contentType: string;
  readonly body: string | Uint8Array;
}

export function refusal(status: number, error: string): Reply {
  return { status, contentType: 'application/json', body: `${JSON.stringify({ error })}\n` };
}

/** A model blames its input by throwing a `DrayError`. Anything else is its own failure. */
export function describeFailure(error: unknown): { status: number; message: string } {
  if (!(error instanceof DrayError)) return { status: 500, message: messageOf(error) };
  const omitted = error.faults.length - MOST_FAULTS;
  const lines = [
    ...error.faults.slice(0, MOST_FAULTS).map(describeFault),
    ...(omitted > 0 ? [`and ${omitted} more`] : []),
  ];
  return { status: STATUSES[error.code] ?? 500, message: lines.join('\n') };
}

export function headersOf({ contentType, body }: Reply): Record<string, string | number> {
  return {
    'Content-Type': contentType,
    'Content-Length': Buffer.byteLength(body),
    'X-Content-Type-Options': 'nosniff',
  };
}

export function send(response: ServerResponse, reply: Reply, headers: Record<string, string> = {}): void {
  response.writeHead(reply.status, { ...headersOf(reply), ...headers }).end(reply.body);
}
