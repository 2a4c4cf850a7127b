import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { State } from '../apps/parts.js';
import type { FlowSummary } from '../lab-contract.js';
import { searchTime, when } from '../plan/wording.js';
import { getJson } from '../server/api.js';
import { flowLink } from '../shell/address.js';
import { Empty, Problems } from '../widgets/notices.js';
import { usePolled } from '../widgets/polled.js';
import { Table } from '../widgets/table.js';

export function FlowsPage(): VNode {
  const { value: runs, faults } = usePolled(
    () => getJson<FlowSummary[]>('flows'),
    () => false,
  );
  useEffect(() => void (document.title = 'Flows · Dray'), []);
  return (
    <main class="sheet broad">
      <h1>Flows</h1>
      {faults && <Problems title="The runs cannot be listed" faults={faults} />}
      {runs?.length === 0 && (
        <Empty title="No flow has run here">
          Run one on this server's store with <code>dray flow run</code>.
        </Empty>
      )}
      {runs?.length ? (
        <Table
          label="Runs of flows"
          rows={runs}
          columns={[
            { head: 'Flow', cell: ({ flow }) => flow },
            { head: 'Run', cell: ({ id }) => <a href={flowLink(id)}>{id}</a> },
            { head: 'Status', cell: ({ status }) => <State status={status} /> },
            { head: 'Started', cell: ({ createdAt }) => when(createdAt) },
            { head: 'Took', class: 'number', cell: tookOf },
            { head: 'Tags', cell: ({ tags }) => tags.join(', ') },
          ]}
        />
      ) : null}
    </main>
  );
}

export function tookOf({ createdAt, endedAt }: FlowSummary): string {
  return endedAt === undefined ? '' : searchTime((endedAt - createdAt) / 1000);
}

/** Nothing, unless the app's run is a flow's. */
export function FlowLink({ appRunId, hasEnded }: { appRunId: string; hasEnded: boolean }): VNode | null {
  const { value } = usePolled(
    () => getJson<FlowSummary[]>(`flows?appRun=${appRunId}`),
    () => hasEnded,
    String(hasEnded),
  );
  return value?.length ? <a href={flowLink(value[0].id)}>Show the flow's graph</a> : null;
}
