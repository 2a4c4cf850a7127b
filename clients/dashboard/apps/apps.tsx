import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { apps } from '../server/calls.js';
import { appLink } from '../shell/address.js';
import { Problems } from '../widgets/notices.js';
import { usePolled } from '../widgets/polled.js';
import { Table } from '../widgets/table.js';

export function AppsPage(): VNode {
  const { value, faults } = usePolled(
    () => apps.listApps(),
    () => true,
  );
  useEffect(() => void (document.title = 'Apps · Dray'), []);
  return (
    <main class="sheet">
      <h1>Apps</h1>
      <p class="quiet">
        Run a model, or compare its versions and settings. Add your own with <code>dray apps push</code>.
      </p>
      {faults && <Problems title="The apps cannot be listed" faults={faults} />}
      {value && (
        <Table
          label="Apps"
          rows={value.apps.toSorted((a, b) => b.type.localeCompare(a.type))}
          columns={[
            { head: 'App', cell: ({ id, name }) => <a href={appLink(id)}>{name}</a> },
            { head: 'Type', cell: ({ type }) => type },
            { head: 'Description', cell: ({ description }) => description },
          ]}
        />
      )}
    </main>
  );
}
