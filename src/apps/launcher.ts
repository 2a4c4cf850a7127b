import { defer, type Observable } from 'rxjs';
import type { Launcher, Slot } from '../runs/launcher.js';
import type { Limits } from '../runs/limits.js';
import type { Claim } from '../runs/store/holds.js';
import type { Store, StorePlace } from '../runs/store/store.js';
import { PROGRAM } from '../runs/store/tables.js';
import type { TaskEvent } from '../runs/threads/messages.js';
import { ProgramRuns } from './process/program-runs.js';
import type { Runtimes } from './process/runtimes.js';
import { runSolver } from './solver-run.js';
import type { Vault } from './vault.js';

export function appLauncher(
  store: Store,
  place: StorePlace,
  limits: Limits,
  vault: Vault,
  runtimes: Runtimes,
): Launcher {
  const programs = new ProgramRuns(store, place, limits, vault, runtimes);
  return {
    launch: (claim: Claim, slot: Slot): Observable<TaskEvent> =>
      defer(() =>
        claim.row.model === PROGRAM ? programs.run(claim.row, slot) : runSolver(store, limits, claim, slot),
      ),
    close: () => programs.close(),
  };
}
