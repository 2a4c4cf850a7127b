// The commands on what all keys share: apps, versions, instances and secrets.
import { invalid } from '../../base/errors.js';
import { printWarning } from '../../base/printable.js';
import { readInput } from '../../base/read-input.js';
import type { Secret } from '../../gen/dray/apps/v1/apps.js';
import { confirmDeletion } from '../confirm.js';
import type { LabFlags } from '../lab-flags.js';
import { count, size } from '../numbers.js';
import { tell } from '../printing.js';
import { withLab, type LabCalls } from '../with-lab.js';
import * as views from './views.js';

type Apps = LabCalls['apps'];

interface InstanceFlags extends LabFlags {
  readonly versionId?: string;
  readonly option?: Record<string, string>;
  readonly unset?: string[];
  readonly secrets?: string;
}

interface SecretsFlags extends LabFlags {
  readonly env?: string[];
  readonly file?: string[];
}

function reading<T>(call: (apps: Apps, name: { appId: string; id: string }) => Promise<T>, show: (answer: T) => void) {
  // The built-in apps are there even before the default store is.
  return async (flags: LabFlags, appId: string, id: string): Promise<void> =>
    show(await withLab(flags, flags.dataDir === '.dray', ({ apps }) => call(apps, { appId, id })));
}

function deleting(noun: string, call: (apps: Apps, name: { appId: string; id: string }) => Promise<unknown>) {
  return async (flags: LabFlags, appId: string, id: string): Promise<void> => {
    await confirmDeletion(flags, `the ${noun} ${id} of ${appId}`);
    await withLab(flags, false, ({ apps }) => call(apps, { appId, id }));
  };
}

export const listApps = reading((apps) => apps.listApps(), views.printApps);
export const showApp = reading((apps, name) => apps.getApp(name), views.printApp);
export const listVersions = reading((apps, name) => apps.listVersions(name), views.printVersions);
export const showVersion = reading((apps, name) => apps.getVersion(name), views.printVersion);
export const listInstances = reading((apps, name) => apps.listInstances(name), views.printInstances);
export const showInstance = reading((apps, name) => apps.getInstance(name), views.printInstance);
export const listSecrets = reading((apps, name) => apps.listSecrets(name), views.printCollections);
export const showSecrets = reading((apps, name) => apps.getSecrets(name), views.printSecrets);
export const deleteVersion = deleting('version', (apps, name) => apps.deleteVersion(name));
export const deleteInstance = deleting('instance', (apps, name) => apps.deleteInstance(name));
export const deleteSecrets = deleting('secrets collection', (apps, name) => apps.deleteSecrets(name));

export async function createApp(flags: LabFlags, id: string): Promise<void> {
  const { name, description } = flags;
  views.printApp(await withLab(flags, true, ({ apps }) => apps.createApp({ id, name, description })));
}

export async function updateApp(flags: LabFlags & { defaultInstance?: string }, appId: string): Promise<void> {
  const { name, description, defaultInstance } = flags;
  views.printApp(
    await withLab(flags, false, ({ apps }) => apps.updateApp({ appId, name, description, defaultInstance })),
  );
}

export async function deleteApp(flags: LabFlags, appId: string): Promise<void> {
  await confirmDeletion(flags, `the app ${appId}, with all its versions, runs, inputs and experiments`);
  await withLab(flags, false, ({ apps }) => apps.deleteApp({ appId }));
}

export async function pushApp(
  flags: LabFlags & { versionId?: string; python: string },
  appId: string,
  folder = '.',
): Promise<void> {
  const { versionId, name, description, python } = flags;
  const { packApp } = await import('../../apps/push/pack.js');
  const { archive, fileCount, bytes, warnings } = await packApp(folder, { python });
  warnings.forEach(printWarning);
  tell(`Packed ${count(fileCount, 'file')} of ${size(bytes)} into ${size(archive.length)}.`);
  views.printVersion(
    await withLab(flags, true, ({ apps }) => apps.pushApp({ appId, archive, versionId, name, description })),
  );
}

export async function createVersion(flags: LabFlags, appId: string, id: string): Promise<void> {
  const { name, description } = flags;
  views.printVersion(await withLab(flags, false, ({ apps }) => apps.createVersion({ appId, id, name, description })));
}

export async function createInstance(flags: InstanceFlags, appId: string, id: string): Promise<void> {
  const { name, description, versionId, option: options, secrets: secretsCollectionId } = flags;
  const instance = { appId, id, name, description, versionId, options, secretsCollectionId };
  views.printInstance(await withLab(flags, true, ({ apps }) => apps.createInstance(instance)));
}

export async function updateInstance(flags: InstanceFlags, appId: string, id: string): Promise<void> {
  const updated = await withLab(flags, false, async ({ apps }) => {
    const old = await apps.getInstance({ appId, id });
    const { name = old.name, description = old.description, versionId = old.versionId, unset = [] } = flags;
    const absent = unset.find((option) => !Object.hasOwn(old.options, option));
    if (absent !== undefined) throw invalid('--unset', 'names no option of the instance', absent);
    const kept = Object.fromEntries(Object.entries(old.options).filter(([option]) => !unset.includes(option)));
    const secretsCollectionId = flags.secrets ?? old.secretsCollectionId;
    return apps.updateInstance({
      appId,
      id,
      name,
      description,
      versionId,
      secretsCollectionId,
      options: { ...kept, ...flags.option },
    });
  });
  views.printInstance(updated);
}

export async function createSecrets(flags: SecretsFlags, appId: string, id: string): Promise<void> {
  const collection = { appId, id, name: flags.name, description: flags.description, secrets: await secretsOf(flags) };
  views.printSecrets(await withLab(flags, false, ({ apps }) => apps.createSecrets(collection)));
}

export async function updateSecrets(flags: SecretsFlags, appId: string, id: string): Promise<void> {
  const secrets = await secretsOf(flags);
  const updated = await withLab(flags, false, async ({ apps }) => {
    const old = await apps.getSecrets({ appId, id });
    const { name = old.name, description = old.description } = flags;
    return apps.updateSecrets({ appId, id, name, description, secrets });
  });
  views.printSecrets(updated);
}

async function secretsOf({ env = [], file = [] }: SecretsFlags): Promise<Secret[]> {
  if (env.length + file.length === 0) throw invalid('--env', 'or --file is needed');
  const secrets = env.map((location): Secret => {
    if (location.includes('='))
      throw invalid('--env', "takes just a variable's name, since other users can see a command's words");
    const value = process.env[location];
    if (value === undefined) throw invalid('--env', 'names a variable that is not set here', location);
    return { type: 'env', location, value: Buffer.from(value) };
  });
  for (const text of file) {
    const [location, source = location] = text.split(/=(.*)/s);
    secrets.push({ type: 'file', location, value: (await readInput(source)).bytes });
  }
  return secrets;
}
