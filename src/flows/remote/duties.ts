// What servers and workers do for flows.
import { randomUUID } from 'node:crypto';
import { Subject, firstValueFrom, merge } from 'rxjs';
import type { Plant } from '../../runs/plant.js';
import { FlowRecords } from '../store/records.js';
import { ANNOUNCE_MS, announce, fits, queueOf, withdraw, type Capacity } from './workers.js';

/** A launcher that does its steps in its own process may be silent for as long as one takes. */
const LOST_MS = 60_000;

/** Resolves to what ends them. A worker has a capacity. */
export async function startFlowDuties(plant: Plant, capacity: Capacity | undefined): Promise<() => Promise<void>> {
  const { store, keeper, queue } = plant;
  const records = new FlowRecords(store);
  keeper.repeat(LOST_MS / 4, () => records.closeLost(LOST_MS));
  if (!queue || !capacity) return async () => undefined;
  const id = randomUUID();
  await takeTasks(plant, capacity);
  await announce(store, id, capacity);
  keeper.repeat(ANNOUNCE_MS, async () => plant.executor.isClosing || announce(store, id, capacity));
  return () => withdraw(store, id).catch(() => undefined);
}

/** A task takes one of the worker's slots, and its share of the resources. */
function takeTasks({ store, queue, executor }: Plant, capacity: Capacity): Promise<void> {
  const { searches } = executor.scheduler;
  const free = { ...capacity };
  const freed = new Subject<void>();
  const adjust = (wanted: Capacity, sign: number): void => {
    for (const key of ['cpu', 'memory', 'gpu'] as const) free[key] += sign * wanted[key];
  };
  return queue!.consume(queueOf(capacity), {
    async whenReady() {
      while (!searches.hasFreeSlot || free.cpu < 1e-9) await firstValueFrom(merge(searches.turnEnded, freed));
    },
    async take(runId) {
      const row = await store.runs.find(runId, undefined);
      const wanted: Capacity | undefined = row && JSON.parse(row.launch!);
      const attempt = wanted && fits(wanted, free) && searches.hasFreeSlot && (await executor.take(runId));
      if (!attempt) return;
      adjust(wanted, -1);
      void attempt.done.finally(() => {
        adjust(wanted, 1);
        freed.next();
      });
    },
  });
}
