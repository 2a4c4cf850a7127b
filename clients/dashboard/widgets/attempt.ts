import { signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import type { Fault } from '../contract.js';
import { faultsOf } from '../server/api.js';

/** Does what a user asks of the server, one thing at a time, and keeps why it failed. */
export class Attempt {
  readonly isBusy = signal(false);
  readonly faults = signal<readonly Fault[]>();

  async run(work: () => Promise<unknown>): Promise<void> {
    if (this.isBusy.peek()) return;
    this.isBusy.value = true;
    this.faults.value = undefined;
    try {
      await work();
    } catch (error) {
      this.faults.value = faultsOf(error);
    } finally {
      this.isBusy.value = false;
    }
  }
}

export function useAttempt(): Attempt {
  return useMemo(() => new Attempt(), []);
}
