import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { appApi } from '../lab-contract.js';
import { ExperimentForm } from '../experiments/form.js';
import { describeProgress } from '../experiments/wording.js';
import { counted, when } from '../plan/wording.js';
import { apps, experiments } from '../server/calls.js';
import { experimentLink } from '../shell/address.js';
import { Empty, Problems } from '../widgets/notices.js';
import { usePolled } from '../widgets/polled.js';
import { Table } from '../widgets/table.js';
import { Tabs } from '../widgets/tabs.js';
import { loadHoldings, type Holdings } from './holdings.js';
import { assignments, Heading, runColumns, State } from './parts.js';
import { RunForm } from './run-form.js';

export function AppPage({ appId }: { appId: string }): VNode {
  const { value: holdings, faults } = usePolled(
    () => loadHoldings(appId),
    () => true,
  );
  const tab = useSignal('Runs');
  return (
    <main class="sheet broad">
      <Heading title={holdings?.app.name ?? appId} />
      {faults && <Problems title="The app cannot be shown" faults={faults} />}
      {holdings?.app.description && <p class="quiet">{holdings.app.description}</p>}
      {holdings && (
        <Tabs
          label="Parts of the app"
          chosen={tab}
          tabs={[
            { name: 'Runs', show: () => <RunList holdings={holdings} /> },
            { name: 'Experiments', show: () => <ExperimentList holdings={holdings} /> },
            { name: 'Setup', show: () => <Setup {...holdings} /> },
          ]}
        />
      )}
    </main>
  );
}

function RunList({ holdings }: { holdings: Holdings }): VNode {
  const trail = useSignal<readonly string[]>([]);
  const pageToken = trail.value.at(-1) ?? '';
  const { value: page, faults } = usePolled(
    () => apps.listAppRuns({ appId: holdings.app.id, pageToken }),
    () => false,
    pageToken,
  );
  return (
    <>
      {holdings.instances.length > 0 && <RunForm {...holdings} />}
      {faults && <Problems title="The runs cannot be listed" faults={faults} />}
      {page?.runs.length === 0 && (
        <Empty title="No runs here">Those that experiments made are on their own pages.</Empty>
      )}
      {page?.runs.length ? (
        <Table label="Runs" rows={page.runs} columns={runColumns<appApi.AppRun>((run) => run, 'result.value')} />
      ) : null}
      <div class="actions">
        {pageToken && <button onClick={() => (trail.value = trail.value.slice(0, -1))}>Newer</button>}
        {page?.nextPageToken && (
          <button onClick={() => (trail.value = [...trail.value, page.nextPageToken])}>Older</button>
        )}
      </div>
    </>
  );
}

function ExperimentList({ holdings }: { holdings: Holdings }): VNode {
  const { value, faults } = usePolled(
    () => experiments.listExperiments({ appId: holdings.app.id }),
    () => false,
  );
  return (
    <>
      {holdings.instances.length > 0 && <ExperimentForm {...holdings} />}
      {faults && <Problems title="The experiments cannot be listed" faults={faults} />}
      {value?.experiments.length === 0 && <Empty title="No experiments yet" />}
      {value?.experiments.length ? (
        <Table
          label="Experiments"
          rows={value.experiments}
          columns={[
            { head: 'Experiment', cell: (it) => <a href={experimentLink(it)}>{it.name}</a> },
            { head: 'Kind', cell: ({ kind }) => kind },
            { head: 'Status', cell: ({ status }) => <State status={status} /> },
            { head: 'Runs', cell: ({ progress }) => describeProgress(progress!) },
            { head: 'Made', cell: ({ createTime }) => when(createTime) },
          ]}
        />
      ) : null}
    </>
  );
}

function Setup({ app, instances, versions, collections, inputSets }: Holdings): VNode {
  if (versions.length === 0) return <Empty title="This app has no code yet">Push it from the command line.</Empty>;
  const section = <Row extends appApi.InputSet | appApi.Instance | appApi.Version | appApi.Secrets>(
    title: string,
    rows: readonly Row[],
    cells: Record<string, (row: Row) => string>,
  ): VNode | false => {
    const all = {
      Id: ({ id }: Row) => id,
      ...cells,
      Description: (row: Row) => row.description,
      Changed: (row: Row) => when(row.updateTime),
    };
    return (
      rows.length > 0 && (
        <>
          <h2>{title}</h2>
          <Table label={title} rows={rows} columns={Object.entries(all).map(([head, cell]) => ({ head, cell }))} />
        </>
      )
    );
  };
  return (
    <>
      {section('Instances', instances, {
        Id: ({ id }) => (id === app.defaultInstance ? `${id} (default)` : id),
        Version: ({ versionId }) => versionId,
        Options: ({ options }) => assignments(options),
        Secrets: ({ secretsCollectionId }) => secretsCollectionId,
      })}
      {section('Versions', versions, {
        Type: ({ manifest }) => manifest!.type,
        Format: ({ manifest }) => manifest!.format,
      })}
      {section('Secrets', collections, { Sets: ({ secrets }) => secrets.map(({ location }) => location).join(', ') })}
      {section('Input sets', inputSets, { Size: ({ inputIds }) => counted(inputIds.length, 'input') })}
    </>
  );
}
