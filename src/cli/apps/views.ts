import { printable } from '../../base/printable.js';
import type * as api from '../../gen/dray/apps/v1/apps.js';
import { count, significant, size } from '../numbers.js';
import { assignments, facts, listing, print } from '../printing.js';
import { localTime } from '../run-views.js';

function about({ id, name, description }: Pick<api.App, 'id' | 'name' | 'description'>): Record<string, string> {
  return { Name: name === id ? '' : name, Description: description };
}

export function printApps(list: api.ListAppsResponse): void {
  const rows = list.apps.map((app) => [app.id, app.type, app.defaultInstance, app.description]);
  print('apps.v1.ListAppsResponse', list, () =>
    listing('apps', ['App', 'Type', 'Default instance', 'Description'], rows),
  );
}

export function printApp(app: api.App): void {
  print('apps.v1.App', app, () =>
    facts({ App: app.id, ...about(app), Type: app.type, 'Default instance': app.defaultInstance }),
  );
}

export function printVersions(list: api.ListVersionsResponse): void {
  const rows = list.versions.map((version) => [
    version.id,
    localTime(version.createTime),
    version.manifest!.type,
    version.description,
  ]);
  print('apps.v1.ListVersionsResponse', list, () =>
    listing('versions', ['Version', 'Made', 'Type', 'Description'], rows),
  );
}

export function printVersion(version: api.Version): void {
  const { id, appId, fileCount, archiveBytes } = version;
  const { type, entrypoint, format, options } = version.manifest!;
  const files = fileCount ? `${count(fileCount, 'file')} in ${size(archiveBytes)}` : '';
  const rows = options.map((it) => [
    it.name,
    it.optionType,
    it.default ?? (it.required ? 'required' : ''),
    it.description,
  ]);
  print('apps.v1.Version', version, () => [
    ...facts({
      Version: `${id} of ${appId}`,
      ...about(version),
      Type: type,
      'Entry point': entrypoint,
      Format: format,
      Files: files,
    }),
    ...(rows.length > 0 ? ['', ...listing('options', ['Option', 'Type', 'Default', ''], rows)] : []),
  ]);
}

export function printInstances(list: api.ListInstancesResponse): void {
  const rows = list.instances.map((it) => [it.id, it.versionId, it.secretsCollectionId, assignments(it.options)]);
  print('apps.v1.ListInstancesResponse', list, () =>
    listing('instances', ['Instance', 'Version', 'Secrets', 'Options'], rows),
  );
}

export function printInstance(instance: api.Instance): void {
  const { id, appId, versionId, options, secretsCollectionId } = instance;
  print('apps.v1.Instance', instance, () =>
    facts({
      Instance: `${id} of ${appId}`,
      ...about(instance),
      Version: versionId,
      Options: assignments(options),
      Secrets: secretsCollectionId,
    }),
  );
}

function locationsOf({ secrets }: api.Secrets): string {
  return secrets.map(({ type, location }) => `${type} ${location}`).join(', ');
}

export function printCollections(list: api.ListSecretsResponse): void {
  const rows = list.collections.map((it) => [it.id, localTime(it.updateTime), locationsOf(it)]);
  print('apps.v1.ListSecretsResponse', list, () => listing('secrets', ['Collection', 'Changed', 'Sets'], rows));
}

export function printSecrets(secrets: api.Secrets): void {
  print('apps.v1.Secrets', secrets, () =>
    facts({ Collection: `${secrets.id} of ${secrets.appId}`, ...about(secrets), Sets: locationsOf(secrets) }),
  );
}

export function printInputs(list: api.ListInputsResponse): void {
  const rows = list.inputs.map((input) => [input.id, localTime(input.createTime), size(input.size), input.name]);
  print('apps.v1.ListInputsResponse', list, () => listing('inputs', ['Input', 'Made', 'Size', 'Name'], rows));
}

export function printInput(input: api.Input): void {
  print('apps.v1.Input', input, () =>
    facts({ Input: `${input.id} of ${input.appId}`, ...about(input), Size: size(input.size) }),
  );
}

export function printInputSets(list: api.ListInputSetsResponse): void {
  const rows = list.inputSets.map((set) => [
    set.id,
    localTime(set.createTime),
    count(set.inputIds.length, 'input'),
    set.description,
  ]);
  print('apps.v1.ListInputSetsResponse', list, () =>
    listing('input sets', ['Input set', 'Made', 'Size', 'Description'], rows),
  );
}

export function printInputSet(set: api.InputSet): void {
  print('apps.v1.InputSet', set, () =>
    facts({ 'Input set': `${set.id} of ${set.appId}`, ...about(set), Inputs: set.inputIds.join(', ') }),
  );
}

export function runRow(run: api.AppRun): string[] {
  return [
    run.id,
    localTime(run.createdAt),
    run.applicationVersionId,
    run.status,
    significant(run.indicators['result.value']),
    run.name,
  ];
}

export const RUN_HEADS = ['Run', 'Accepted', 'Version', 'Status', 'Value', 'Input'];

export function printAppRuns(page: api.ListAppRunsResponse): void {
  print('apps.v1.ListAppRunsResponse', page, () => [
    ...listing('runs', RUN_HEADS, page.runs.map(runRow)),
    ...(page.nextPageToken ? [`For more, add --page ${page.nextPageToken}`] : []),
  ]);
}

export function printAppRun(found: api.GetAppRunResponse): void {
  const run = found.run!;
  const figures = Object.fromEntries(Object.entries(run.indicators).map(([name, value]) => [name, significant(value)]));
  print('apps.v1.GetAppRunResponse', found, () => [
    ...facts({
      Run: run.id,
      App: run.applicationId,
      Instance: run.applicationInstanceId,
      Version: run.applicationVersionId,
      Input: run.name,
      Experiment: run.experimentId,
      Options: assignments(run.options),
      Status: run.status,
      ...figures,
      ...run.labels,
    }),
    '',
    ...found.logs.map(({ time, level, message }) => `${localTime(time)}  ${level.padEnd(7)}  ${printable(message)}`),
  ]);
}
