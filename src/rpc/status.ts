import { Metadata, status, type StatusObject } from '@grpc/grpc-js';
import { describeFault, type DrayError, type ErrorCode, type Fault } from '../base/errors.js';
import { BadRequest } from '../gen/google/rpc/error_details.js';
import { Status } from '../gen/google/rpc/status.js';
import { generalError, toFailure, type Failure } from '../runs/failure.js';

const STATUS_CODES: Readonly<Record<ErrorCode, status>> = {
  invalid: status.INVALID_ARGUMENT,
  'not-found': status.NOT_FOUND,
  conflict: status.FAILED_PRECONDITION,
  unauthenticated: status.UNAUTHENTICATED,
  forbidden: status.PERMISSION_DENIED,
  cancelled: status.CANCELLED,
  exhausted: status.RESOURCE_EXHAUSTED,
  unavailable: status.UNAVAILABLE,
  internal: status.INTERNAL,
};

const DETAILS_TRAILER = 'grpc-status-details-bin';
/** The most that the message and the details take together on the wire. Clients hang or fail on much more. */
const MAX_TRAILER_BYTES = 4096;
const LONGEST_TEXT = 400;

/** The status for an error, with as many of its faults as fit. */
export function toStatus(error: unknown): StatusObject {
  const failure = toFailure(error);
  let count = 1;
  let width = LONGEST_TEXT;
  while (wireSize(abridge(failure, count, width)) > MAX_TRAILER_BYTES) width = Math.floor(width * 0.8);
  while (count < failure.faults.length && wireSize(abridge(failure, count + 1, width)) <= MAX_TRAILER_BYTES) count++;
  return abridge(failure, count, width);
}

export function fromStatus({ code, details }: StatusObject): DrayError {
  const match = (Object.keys(STATUS_CODES) as ErrorCode[]).find((key) => STATUS_CODES[key] === code);
  return match ? generalError(match, details) : generalError('internal', `${status[code]}: ${details}`);
}

function abridge(failure: Failure, count: number, width: number): StatusObject {
  const code = STATUS_CODES[failure.code];
  const faults = failure.faults.slice(0, count).map((fault) => shorten(fault, width));
  const rest = failure.omitted + failure.faults.length - faults.length;
  const lines = faults.map(describeFault);
  if (rest > 0) lines.push(`and ${rest} more ${rest === 1 ? 'fault' : 'faults'}; Validate lists them all`);
  const message = lines.join('\n');

  const metadata = new Metadata();
  if (failure.code === 'invalid') {
    const fieldViolations = faults.map((fault) => ({
      field: fault.path,
      description: describeFault({ ...fault, path: '' }),
    }));
    const value = BadRequest.encode({ fieldViolations }).finish();
    const details = [{ typeUrl: 'type.googleapis.com/google.rpc.BadRequest', value }];
    metadata.set(DETAILS_TRAILER, Buffer.from(Status.encode({ code, message, details }).finish()));
  }
  return { code, details: message, metadata };
}

function shorten({ path, id, value, message }: Fault, width: number): Fault {
  // The round trip through UTF-8 mends a split surrogate pair, on which grpc-js would throw.
  const cut = (text: string): string => Buffer.from(text.length > width ? `${text.slice(0, width)}…` : text).toString();
  return { path: cut(path), id: id && cut(id), value: value && cut(value), message: cut(message) };
}

/** The message travels percent-encoded, and the details in base 64. */
function wireSize({ details, metadata }: StatusObject): number {
  return encodeURI(details).length + Math.ceil((metadata.get(DETAILS_TRAILER)[0]?.length ?? 0) * (4 / 3));
}
