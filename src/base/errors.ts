/** What kind of failure it is. Each adapter maps these once, to a status or an exit code. */
export type ErrorCode =
  | 'invalid'
  | 'not-found'
  | 'conflict'
  | 'unauthenticated'
  | 'forbidden'
  | 'exhausted'
  | 'cancelled'
  | 'unavailable'
  | 'internal';

/** One thing wrong with, or doubtful about, an input. */
export interface Fault {
  /** The field as the client spelt it, such as `model.jobs[3].penalty`. Empty for the input as a whole. */
  readonly path: string;
  /** The id of the job, vehicle or other thing that holds the field. */
  readonly id?: string;
  /** The value found, as text. */
  readonly value?: string;
  /** What is wrong and what was expected, as in "must not be negative". */
  readonly message: string;
}

export interface Findings {
  readonly errors: readonly Fault[];
  readonly warnings: readonly Fault[];
}

export function describeFault({ path, id, value, message }: Fault): string {
  const place = [path, id === undefined ? '' : `(${JSON.stringify(id)})`].filter(Boolean).join(' ');
  return `${place && `${place}: `}${message}${value === undefined ? '' : `; got ${value}`}`;
}

/** The one error type that users are meant to see. */
export class DrayError extends Error {
  override readonly name = 'DrayError';

  constructor(
    readonly code: ErrorCode,
    readonly faults: readonly Fault[],
  ) {
    super(faults.map(describeFault).join('\n'));
  }
}

/** An error about one field. */
export function fieldError(code: ErrorCode, path: string, message: string, value?: string | number): DrayError {
  const shown = typeof value === 'string' ? JSON.stringify(value.slice(0, 100)) : value?.toString();
  return new DrayError(code, [{ path, message, ...(shown !== undefined && { value: shown }) }]);
}

export function invalid(path: string, message: string, value?: string | number): DrayError {
  return fieldError('invalid', path, message, value);
}

/** Does the work, and puts the paths of any failure within `place`. */
export async function within<T>(place: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof DrayError) || error.faults.every(({ path }) => path === '')) throw error;
    throw new DrayError(
      error.code,
      error.faults.map((fault) => ({ ...fault, path: `${place}${fault.path}` })),
    );
  }
}
