import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { DrayError } from '../base/errors.js';
import type { Store, StorePlace } from '../runs/store/store.js';
import { takingServer, type ClientFlags } from './client-flags.js';
import { flag } from './flags.js';

export interface StoreFlags extends ClientFlags, StorePlace {}

/** Gives a command the flags that say where stored things are: behind a server, in PostgreSQL, or in a folder. */
export function takingStore(command: Command): Command {
  const places = [
    flag('--data-dir <folder>', "the folder of Dray's own store").default('.dray'),
    flag('--database <url>', 'a PostgreSQL store, in place of that'),
  ];
  for (const option of places) command.addOption(option);
  // A place that is typed wins over one in a variable, which may be meant for another command.
  return takingServer(command).hook('preAction', () => {
    const names = ['server', 'database', 'dataDir'];
    const typed = names.filter((name) => command.getOptionValueSource(name) === 'cli');
    if (typed.length > 1) command.error('error: give only one of --server, --database and --data-dir');
    for (const name of names.slice(0, Math.max(0, names.indexOf(typed[0])))) command.setOptionValue(name, undefined);
  });
}

/** A store is made only if `mayCreate`: a mistyped folder would otherwise look like an empty store. */
export async function withStore<T>(
  flags: StoreFlags,
  mayCreate: boolean,
  work: (store: Store) => Promise<T>,
): Promise<T> {
  const { Store, sqlitePath } = await import('../runs/store/store.js');
  if (!flags.database && !existsSync(sqlitePath(flags.dataDir))) {
    const message = `${JSON.stringify(flags.dataDir)} holds no store; name a server's folder, --database or --server`;
    if (!mayCreate) throw new DrayError('not-found', [{ path: '--data-dir', message }]);
    await (await import('../base/data-dir.js')).prepareDataDir(flags.dataDir);
  }
  const store = await Store.open(flags);
  return work(store).finally(() => store.close());
}
