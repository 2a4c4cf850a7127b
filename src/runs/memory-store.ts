import { LRUCache } from 'lru-cache';
import type { StoredInput } from '../models/model.js';
import type { KeptOutcome, Store } from './store.js';

/** Charged for each entry, so that many small ones are bounded too. */
const ENTRY_BYTES = 1024;

export interface MemoryStoreLimits {
  readonly maxBytes: number;
  readonly keepMs: number;
}

/** Forgets an entry when its time is up, or sooner if room is short and it is the least recently used. */
export class MemoryStore implements Store {
  private readonly entries: LRUCache<string, { input?: StoredInput; outcome?: KeptOutcome }>;

  constructor({ maxBytes, keepMs }: MemoryStoreLimits) {
    this.entries = new LRUCache({ maxSize: maxBytes, ttl: keepMs, ttlAutopurge: true });
  }

  async putInput(id: string, input: StoredInput): Promise<boolean> {
    const key = `input:${id}`;
    return this.entries.set(key, { input }, { size: ENTRY_BYTES + input.bytes.length }).has(key);
  }

  async findInput(id: string): Promise<StoredInput | undefined> {
    return this.entries.get(`input:${id}`)?.input;
  }

  async putOutcome(runId: string, outcome: KeptOutcome): Promise<void> {
    const bytes = 'response' in outcome ? outcome.response.length : JSON.stringify(outcome.failure).length;
    this.entries.set(`outcome:${runId}`, { outcome }, { size: ENTRY_BYTES + bytes });
  }

  async findOutcome(runId: string): Promise<KeptOutcome | undefined> {
    return this.entries.get(`outcome:${runId}`)?.outcome;
  }
}
