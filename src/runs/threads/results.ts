import { filter, lastValueFrom, type Observable } from 'rxjs';
import type { TaskEvent } from './messages.js';

export type Result = Extract<TaskEvent, { type: 'result' }>;

/** Sees a short task through, since giving it up would cost a worker. */
export function resultOf(events: Observable<TaskEvent>): Promise<Result> {
  return lastValueFrom(events.pipe(filter((event) => event.type === 'result')));
}
