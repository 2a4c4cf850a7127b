import { generalError } from './failure.js';

export interface Caller {
  /** The name of its key; empty on a server that has none. */
  readonly owner: string;
  readonly isAdmin: boolean;
  /** Set for one who has the store itself, and may read every key's runs. */
  readonly seesAll?: boolean;
  /** Set for a flow that an experiment runs, whose own runs must not count as live. */
  readonly isExperiment?: boolean;
}

export function requireAdmin({ isAdmin }: Caller): void {
  if (!isAdmin) throw generalError('forbidden', 'only an admin key may do this');
}
