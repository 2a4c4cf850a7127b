import { confirmDeletion } from '../confirm.js';
import type { LabFlags } from '../lab-flags.js';
import { withLab } from '../with-lab.js';
import { keepInputs, readAppInput } from './input-file.js';
import { printInput, printInputs, printInputSet, printInputSets } from './views.js';

interface SetFlags extends LabFlags {
  readonly fleet?: string;
  readonly inputId?: string[];
  readonly instance?: string;
  readonly since?: Date;
  readonly until?: Date;
  readonly maximumRuns?: number;
}

export async function listInputs(flags: LabFlags, appId: string): Promise<void> {
  printInputs(await withLab(flags, false, ({ apps }) => apps.listInputs({ appId })));
}

export async function showInput(flags: LabFlags, appId: string, id: string): Promise<void> {
  process.stdout.write((await withLab(flags, false, ({ apps }) => apps.getInput({ appId, id }))).content);
}

export async function createInput(
  flags: LabFlags & { id?: string; fleet?: string },
  appId: string,
  path: string,
): Promise<void> {
  const file = await readAppInput(path, flags.fleet);
  const { id, name = file.name, description } = flags;
  printInput(
    await withLab(flags, true, ({ apps }) => apps.createInput({ appId, id, name, description, content: file.content })),
  );
}

export async function deleteInput(flags: LabFlags, appId: string, id: string): Promise<void> {
  await confirmDeletion(flags, `the input ${id} of ${appId}`);
  await withLab(flags, false, ({ apps }) => apps.deleteInput({ appId, id }));
}

export async function listInputSets(flags: LabFlags, appId: string): Promise<void> {
  printInputSets(await withLab(flags, false, ({ apps }) => apps.listInputSets({ appId })));
}

export async function showInputSet(flags: LabFlags, appId: string, id: string): Promise<void> {
  printInputSet(await withLab(flags, false, ({ apps }) => apps.getInputSet({ appId, id })));
}

export async function createInputSet(flags: SetFlags, appId: string, id: string, paths: string[]): Promise<void> {
  const { name, description, instance: instanceId, since: startTime, until: endTime, maximumRuns } = flags;
  const set = await withLab(flags, true, async (lab) => {
    const inputIds = [...(await keepInputs(lab, appId, paths, flags.fleet)), ...(flags.inputId ?? [])];
    return lab.apps.createInputSet({
      appId,
      id,
      name,
      description,
      inputIds,
      instanceId,
      startTime,
      endTime,
      maximumRuns,
    });
  });
  printInputSet(set);
}

export async function deleteInputSet(flags: LabFlags, appId: string, id: string): Promise<void> {
  await confirmDeletion(flags, `the input set ${id} of ${appId}`);
  await withLab(flags, false, ({ apps }) => apps.deleteInputSet({ appId, id }));
}
