import type { Observable } from 'rxjs';
import type { Roads } from '../roads/settings.js';
import type { Claim } from './store/holds.js';
import type { ShortTask, TaskEvent } from './threads/messages.js';

/** What a run can have done while it is its turn. */
export interface Slot {
  readonly roads?: Roads;
  /** Solves an encoded request of the run's model. The time limit counts from when a worker is ready. */
  solve(request: Uint8Array): Observable<TaskEvent>;
  perform(task: ShortTask): Observable<TaskEvent>;
}

/** Does the runs that are not plain requests. */
export interface Launcher {
  /** Ends with a final frame, or fails. Unsubscribing ends the work. */
  launch(claim: Claim, slot: Slot): Observable<TaskEvent>;
  close(): Promise<void>;
}

export interface Launchers {
  readonly apps?: Launcher;
  /** Flows' remote ones. */
  readonly tasks?: Launcher;
}
