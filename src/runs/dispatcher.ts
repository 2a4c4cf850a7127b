import type { Executor } from './executor.js';
import type { Holds, Scope } from './store/holds.js';
import { PRIORITY } from './store/tables.js';

/** Fills this process's empty slots from the store. An experiment's runs wait there, and take no room in any queue. */
export class Dispatcher {
  private isFilling = false;
  private isStale = false;

  constructor(
    private readonly holds: Holds,
    private readonly executor: Executor,
    /** False if live runs come by the shared queue, and a slot must be left for them. */
    private readonly takesLive: boolean,
    private readonly scope?: Scope,
  ) {}

  async wake(): Promise<void> {
    const { executor } = this;
    this.isStale = true;
    if (this.isFilling) return;
    this.isFilling = true;
    try {
      while (this.isStale && !executor.isClosing && executor.scheduler.searches.hasEmptySlot) {
        this.isStale = false;
        const next = await this.holds.next(this.scope);
        if (next === undefined || (next.priority === PRIORITY.live && !this.takesLive)) continue;
        await executor.take(next.id);
        this.isStale = true;
      }
    } finally {
      this.isFilling = false;
    }
  }
}
