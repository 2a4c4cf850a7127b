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

interface Ticket {
  readonly bytes: number;
  readonly subscriber: Subscriber<void>;
  /** Set if it gives its slot up to any other. It must end the work. */
  readonly evict?: () => void;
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
    return this.hasEmptySlot || this.findYielding() !== undefined;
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
  promisedTurn(bytes: number, evict?: () => void): Observable<void> {
    return new Observable((subscriber) => {
      const ticket = { bytes, subscriber, evict };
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
      const yielding = this.hasEmptySlot ? undefined : this.findYielding();
      if (yielding && ticket.evict) continue;
      this.dequeue(ticket);
      this.holders.add(ticket);
      if (yielding) this.holders.delete(yielding);
      yielding?.evict?.();
      ticket.subscriber.next();
    }
  }

  /** The newest has the least work to lose. */
  private findYielding(): Ticket | undefined {
    return [...this.holders].findLast(({ evict }) => evict);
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
