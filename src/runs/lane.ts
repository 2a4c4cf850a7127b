import { Observable, Subject, defer, dematerialize, materialize, switchMap } from 'rxjs';
import type { OperatorFunction, Subscriber } from 'rxjs';
import { generalError } from './failure.js';

export interface QueueLimits {
  readonly maxWaiting: number;
  readonly maxWaitingBytes: number;
}

export interface LaneLimits extends QueueLimits {
  readonly slots: number;
}

/** Throws unless a request of this size may join a queue of that size. */
export function checkQueueRoom(limits: QueueLimits, queue: { runs: number; bytes: number }, bytes: number): void {
  const { maxWaiting, maxWaitingBytes } = limits;
  if (queue.runs >= maxWaiting) {
    throw generalError('exhausted', `the server is busy and its queue is full (maxQueuedRuns is ${maxWaiting})`);
  }
  if (queue.bytes + bytes > maxWaitingBytes) {
    const limit = `maxQueuedMib is ${maxWaitingBytes / 2 ** 20}`;
    throw generalError('exhausted', `the server is busy and its queue has no room for ${bytes} bytes (${limit})`);
  }
}

/** How work stands against other work. By default its priority is 0, the most urgent, and it keeps its slot. */
export interface Standing {
  readonly priority?: number;
  /** Set if it gives its slot up to more urgent work. It must end its own. */
  readonly evict?: () => void;
}

interface Ticket extends Standing {
  readonly priority: number;
  readonly bytes: number;
  readonly subscriber: Subscriber<void>;
}

/** A number of slots, and a bounded queue for them: first come, first served. */
export class Lane {
  /** Emits when a turn has ended, and those who waited have had theirs. */
  readonly turnEnded = new Subject<void>();
  private readonly holders = new Set<Ticket>();
  private readonly waiting = new Set<Ticket>();
  private waitingBytes = 0;

  constructor(private readonly limits: LaneLimits) {}

  /** Whether one is empty, or would be given up. */
  get hasFreeSlot(): boolean {
    return this.hasSlotFor(0);
  }

  hasSlotFor(priority: number): boolean {
    return this.hasEmptySlot || this.findYielding(priority) !== undefined;
  }

  get hasEmptySlot(): boolean {
    return this.holders.size < this.limits.slots;
  }

  get hasRoom(): boolean {
    const { maxWaiting, maxWaitingBytes } = this.limits;
    return this.hasFreeSlot || (this.waiting.size < maxWaiting && this.waitingBytes < maxWaitingBytes);
  }

  /** Throws unless a request of this size could have a slot or wait for one. */
  checkRoom(bytes: number): void {
    if (!this.hasFreeSlot) checkQueueRoom(this.limits, { runs: this.waiting.size, bytes: this.waitingBytes }, bytes);
  }

  /** Emits once, when a slot is granted. Unsubscribing gives up the slot, or the place in the queue. */
  turn(bytes: number): Observable<void> {
    return defer(() => {
      this.checkRoom(bytes);
      return this.promisedTurn(bytes);
    });
  }

  /** The same for work that was accepted earlier, and so cannot be turned away. */
  promisedTurn(bytes: number, { priority = 0, evict }: Standing = {}): Observable<void> {
    return new Observable((subscriber) => {
      const ticket = { bytes, subscriber, priority, evict };
      this.waiting.add(ticket);
      this.waitingBytes += bytes;
      this.advance();
      return () => {
        this.dequeue(ticket);
        this.holders.delete(ticket);
        this.advance();
        this.turnEnded.next();
      };
    });
  }

  private dequeue(ticket: Ticket): void {
    if (this.waiting.delete(ticket)) this.waitingBytes -= ticket.bytes;
  }

  private advance(): void {
    for (const ticket of this.waiting) {
      if (!this.hasFreeSlot) return;
      const yielding = this.hasEmptySlot ? undefined : this.findYielding(ticket.priority);
      if (!this.hasEmptySlot && !yielding) continue;
      this.dequeue(ticket);
      this.holders.add(ticket);
      if (yielding) this.holders.delete(yielding);
      yielding?.evict?.();
      ticket.subscriber.next();
    }
  }

  /** The least urgent, and of those the newest, which has the least work to lose. */
  private findYielding(priority: number): Ticket | undefined {
    const willing = [...this.holders].filter((holder) => holder.evict && holder.priority > priority);
    return willing.sort((a, b) => a.priority - b.priority).at(-1);
  }
}

/** Starts the work when the turn comes, and ends the turn when the work ends. */
export function spendOn<Turn, T>(work: (turn: Turn) => Observable<T>): OperatorFunction<Turn, T> {
  return (turns) =>
    turns.pipe(
      switchMap((turn) => work(turn).pipe(materialize())),
      dematerialize(),
    );
}
