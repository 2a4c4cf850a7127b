import type { Revision } from '../contract.js';
import { post } from '../server/api.js';
import { goTo, runLink } from '../shell/address.js';

/** Goes to a new run, which improves the plan for so long, or with no time just keeps it. */
export async function revise(runId: string, revision: Revision, seconds: number | undefined): Promise<void> {
  const path = `runs/${runId}/revisions${seconds === undefined ? '' : `?seconds=${seconds}`}`;
  goTo(runLink((await post<{ id: string }>(path, JSON.stringify(revision))).id));
}
