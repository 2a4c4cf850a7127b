import type { Executor } from './executor.js';
import type { Holds, Scope } from './store/holds.js';
import { PRIORITY } from './store/tables.js';

/** Fills this process's slots from the store. An experiment's runs wait there, and take no room in any queue. */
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
    this.isStale = true;
    if (this.isFilling) return;
    this.isFilling = true;
    try {
      while (this.isStale && !this.executor.isClosing) {
        this.isStale = false;
        for (const lane of ['search', 'flow'] as const) if (await this.takeNext(lane)) this.isStale = true;
      }
    } finally {
      this.isFilling = false;
    }
  }

  private async takeNext(name: 'search' | 'flow'): Promise<boolean> {
    const { scheduler } = this.executor;
    const lane = name === 'flow' ? scheduler.flows : scheduler.searches;
    const next = lane.hasSlotFor(PRIORITY.experiment) && (await this.holds.next(name, this.scope));
    if (!next || !lane.hasSlotFor(next.priority) || (next.priority === PRIORITY.live && !this.takesLive)) return false;
    await this.executor.take(next.id);
    return true;
  }
}
