import { Option, type Command } from 'commander';
import { jsonLine } from '../../base/printable.js';
import type { KeyService } from '../../runs/store-services.js';
import { clientOptions } from '../client-flags.js';
import { takingStore, withStore, type StoreFlags } from '../store-flags.js';
import { table } from '../table.js';

const EXAMPLES = `
Once a store has a key, its servers refuse every caller without one.

Examples:
  dray keys create operator --admin
  dray keys revoke planner --server 127.0.0.1:50051`;

export function addKeys(program: Command): void {
  const keys = program.command('keys').description('manage API keys').addHelpText('after', EXAMPLES);
  const add = (syntax: string, description: string): Command =>
    takingStore(keys.command(syntax)).description(description).addHelpText('after', EXAMPLES);

  add('create <name>', 'make a key, and print its secret')
    // It has no variable, which could be left set by mistake.
    .addOption(new Option('--admin', 'let it manage keys, and push code that the server runs'))
    .action(async (name: string, flags: StoreFlags & { admin?: true }) => {
      printSecret(await withKeys(flags, true, (service) => service.createKey({ name, admin: flags.admin ?? false })));
    });
  add('list', 'list the keys').action(listKeys);
  add('rotate <name>', 'give a key a new secret, and print it').action(async (name: string, flags: StoreFlags) => {
    printSecret(await withKeys(flags, false, (service) => service.rotateKey({ name })));
  });
  add('revoke <name>', "make a key's secret worthless").action(async (name: string, flags: StoreFlags) => {
    await withKeys(flags, false, (service) => service.revokeKey({ name }));
  });
}

async function listKeys(flags: StoreFlags): Promise<void> {
  const { keys } = await withKeys(flags, false, (service) => service.listKeys({}));
  const rows = keys.map(({ name, admin, revoked, createTime }) => [
    name,
    admin ? 'admin' : 'ordinary',
    revoked ? 'revoked' : 'in force',
    createTime?.toJSON().slice(0, 10) ?? '',
  ]);
  const text = keys.length > 0 ? table([['Key', 'Kind', 'State', 'Made'], ...rows], 4).join('\n') : 'No keys.';
  process.stdout.write(process.stdout.isTTY ? `${text}\n` : jsonLine({ keys }));
}

function printSecret({ secret }: { secret: string }): void {
  process.stdout.write(`${secret}\n`);
  if (process.stderr.isTTY) process.stderr.write('Keep this now: only its hash is stored.\n');
}

async function withKeys<T>(
  flags: StoreFlags,
  mayCreate: boolean,
  work: (service: KeyService) => Promise<T>,
): Promise<T> {
  if (flags.server) {
    const { KeysClient } = await import('../../rpc/client.js');
    const client = new KeysClient(flags.server, await clientOptions(flags));
    return work(client).finally(() => client.close());
  }
  const { StoredKeys } = await import('../../runs/key-service.js');
  return withStore(flags, mayCreate, (store) => work(new StoredKeys(store.keys)));
}
