import type { appApi } from '../lab-contract.js';
import { apps } from '../server/calls.js';

/** All that an app keeps, but its runs and experiments. */
export interface Holdings {
  readonly app: appApi.App;
  readonly versions: readonly appApi.Version[];
  readonly instances: readonly appApi.Instance[];
  readonly collections: readonly appApi.Secrets[];
  readonly inputSets: readonly appApi.InputSet[];
}

export async function loadHoldings(appId: string): Promise<Holdings> {
  const name = { appId };
  const app = await apps.getApp(name);
  const [{ versions }, { instances }, { collections }, { inputSets }] = await Promise.all([
    apps.listVersions(name),
    apps.listInstances(name),
    apps.listSecrets(name),
    apps.listInputSets(name),
  ]);
  return { app, versions, instances, collections, inputSets };
}
