import { Observable, Subject, concatMap, defer, filter, firstValueFrom, interval, merge, mergeAll } from 'rxjs';
import { DrayError } from '../base/errors.js';
import { RunError, toFailure } from './failure.js';
import type { Store } from './store/store.js';
import { UNFINISHED, type RunRow } from './store/tables.js';
import type { Message } from './threads/messages.js';

/** For what no notice tells of: a write by another process to SQLite, or one during a lost connection. */
const POLL_MS = 500;

/** Follows runs through the store, whichever process has them. */
export class Follower {
  constructor(
    private readonly store: Store,
    /** How long a failing store is waited for. */
    private readonly patienceMs: number,
  ) {}

  /** The run's row as it is now, and again from time to time, until it has ended. */
  rows(runId: string): Observable<RunRow> {
    return this.follow(runId, async (row) => row);
  }

  /** The run's newest plan and the messages that follow, ending as the run does. */
  messages(runId: string): Observable<Message> {
    return defer(() => {
      let sent = 0;
      const look = async (row: RunRow): Promise<(Message | RunError)[]> => {
        const news: (Message | RunError)[] = [];
        const isFirst = sent === 0;
        const plan = row.planSequence > sent && (await this.store.runs.plan(runId));
        if (plan) {
          // A plan that is newer than the row may have come with the run's ending.
          const now = plan.version > row.planSequence ? await this.store.runs.get(runId, undefined) : row;
          const isFinal = hasEnded(now) && now.failure === null && now.planSequence === plan.version;
          news.push({ kind: isFinal ? 'final' : 'plan', response: plan.bytes });
          sent = Math.max(plan.version, isFirst ? row.sequence : 0);
        }
        if (row.heartbeat && row.sequence > sent) {
          news.push({ kind: 'heartbeat', response: row.heartbeat });
          sent = row.sequence;
        }
        return row.failure === null ? news : [...news, new RunError(JSON.parse(row.failure))];
      };
      return this.follow(runId, look).pipe(
        mergeAll(),
        concatMap((item) => (item instanceof RunError ? Promise.reject(item) : [item])),
      );
    });
  }

  /** Looks at the run once at a time, and once more if it changed meanwhile. */
  private follow<T>(runId: string, look: (row: RunRow) => Promise<T>): Observable<T> {
    const { database } = this.store;
    const notices = database.notices.pipe(filter((notice) => notice.runId === runId && notice.kind === 'progress'));
    return new Observable((subscriber) => {
      const woken = new Subject<unknown>();
      let isStale = false;
      subscriber.add(merge(notices, interval(POLL_MS)).subscribe(() => woken.next((isStale = true))));
      subscriber.add(() => woken.complete());

      const loop = async (): Promise<void> => {
        for (let wellAt = performance.now(); !subscriber.closed; isStale = false) {
          let trouble: unknown;
          try {
            const row = await this.store.runs.get(runId, undefined);
            subscriber.next(await look(row));
            if (hasEnded(row)) return subscriber.complete();
            trouble = row.trouble === null ? database.fault : new RunError(JSON.parse(row.trouble));
          } catch (error) {
            if (!(error instanceof DrayError) || error.code === 'not-found') throw error;
            trouble = error;
          }
          if (trouble === undefined) wellAt = performance.now();
          else if (performance.now() - wellAt > this.patienceMs) throw impatience(trouble);
          if (!isStale && !subscriber.closed) await firstValueFrom(woken, { defaultValue: undefined });
        }
      };
      loop().catch((error: unknown) => subscriber.error(error));
    });
  }
}

export function hasEnded({ status }: RunRow): boolean {
  return !UNFINISHED.includes(status);
}

function impatience(trouble: unknown): DrayError {
  const { code, faults } = toFailure(trouble);
  return new DrayError(code, [{ path: '', message: `${faults[0].message}; the run is not lost, so ask again later` }]);
}
