import { DrayError, invalid } from '../../base/errors.js';
import type { Check } from '../define/inputs.js';

interface Verdict {
  readonly value?: unknown;
  readonly issues?: readonly {
    readonly message: string;
    readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  }[];
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}

/** Runs a user's function, and says where it was that it failed. */
export async function attempting<T>(place: string, doing: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw invalid(place, `${doing}: ${messageOf(error)}`);
  }
}

/** Gives the value as the check has made it. */
export async function applyCheck(check: Check<unknown> | undefined, value: unknown, place: string): Promise<unknown> {
  if (check === undefined) return value;
  if (!('~standard' in check)) return (await attempting(place, 'is refused', () => check(value as never))) ?? value;
  const verdict = (await attempting(place, 'is refused', () => check['~standard'].validate(value))) as Verdict;
  if (!verdict.issues) return verdict.value;
  const faults = verdict.issues.map(({ message, path = [] }) => {
    const keys = path.map((step) => String(typeof step === 'object' ? step.key : step));
    return { path: keys.length > 0 ? `${place}: ${keys.join('.')}` : place, message };
  });
  throw new DrayError('invalid', faults);
}
