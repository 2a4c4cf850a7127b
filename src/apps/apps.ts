import type { Plant } from '../runs/plant.js';
import type { RunHost } from '../runs/run-service.js';
import type { Db } from '../runs/store/backend.js';
import type { Store } from '../runs/store/store.js';
import { Catalog } from './catalog.js';
import type { RunOrder } from './run-rows.js';
import type { Vault } from './vault.js';

/** Who serves a live run in place of the instance that it was sent to. */
export interface Turn {
  readonly instanceId: string;
  /** Called in the same transaction, once the run is stored. */
  record(runId: string): Promise<void>;
}

/** What apps need to know of switchback and shadow tests. */
export interface OnlineTests {
  divert(catalog: Catalog, instanceId: string): Promise<Turn | undefined>;
  /** Repeats a live run in the background, if a test wants that. It never fails. */
  shadow(appId: string, instanceId: string, runId: string, order: RunOrder): Promise<void>;
  /** The id of a test under way that the instance is in. */
  findUsing(catalog: Catalog, instanceId: string): Promise<string | undefined>;
}

/** The way to the apps in a store, and to what runs them. */
export class Apps {
  readonly store: Store;

  constructor(
    readonly plant: Plant,
    readonly host: RunHost,
    readonly vault: Vault,
  ) {
    this.store = plant.store;
  }

  read<T>(appId: string, owner: string, work: (catalog: Catalog) => Promise<T>): Promise<T> {
    const { database } = this.store;
    return database.read(async (db) => work(await Catalog.open(db, database.now, appId, owner)));
  }

  /** One at a time across all processes, so that what the work has checked still holds when it writes. */
  write<T>(appId: string, owner: string, work: (catalog: Catalog) => Promise<T>): Promise<T> {
    return this.exclusively(async (db) => work(await Catalog.open(db, this.store.database.now, appId, owner)));
  }

  exclusively<T>(work: (transaction: Db) => Promise<T>): Promise<T> {
    const { database } = this.store;
    return database.write(async (db) => {
      await database.backend.lock(db);
      return work(db);
    });
  }
}
