import { DEFAULT_MODEL_LIMITS, type StoredInput } from '../../../src/models/model.js';
import { routing } from '../../../src/models/routing/index.js';

export function finder(stored: Record<string, StoredInput>) {
  return async (id: string) => new Map(Object.entries(stored)).get(id);
}

/** Takes the request as it is, so that it can lack fields without which it could not be encoded. */
export function findings(request: any, { limits = {}, stored = {} }: any = {}) {
  return routing.validate(request, { limits: { ...DEFAULT_MODEL_LIMITS, ...limits }, findInput: finder(stored) });
}

/** A copy with the fields at these paths, such as `model.jobs[0].penalty`, replaced. */
export function changed<T>(original: T, changes: Record<string, unknown>): T {
  const copy = structuredClone(original);
  for (const [path, value] of Object.entries(changes)) {
    const steps = path.split(/[.[\]]+/).filter(Boolean);
    steps.slice(0, -1).reduce((holder: any, step) => holder[step], copy)[steps.at(-1)!] = value;
  }
  return copy;
}
