import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Fault, ServerInfo } from '../contract.js';
import { apiKey, faultsOf, getJson, keyRefusal, adoptKey } from '../server/api.js';
import { Icon } from '../widgets/icon.js';
import { Empty, Problems } from '../widgets/notices.js';
import { address } from './address.js';
import { KeyForm } from './key-form.js';
import { PAGES } from './pages.js';
import { ThemeSwitch } from './theme.js';

export function Shell(): VNode {
  const server = useSignal<ServerInfo>();
  const faults = useSignal<readonly Fault[]>();
  const connect = (): void => {
    server.value = faults.value = undefined;
    getJson<ServerInfo>('server').then(
      (info) => (server.value = info),
      (error: unknown) => (faults.value = faultsOf(error)),
    );
  };
  useEffect(connect, [apiKey.value]);

  const page = PAGES.find(({ pattern }) => pattern.test(address.value));
  const content = (): VNode | null => {
    if (keyRefusal.value !== undefined) return <KeyForm />;
    if (faults.value) {
      return (
        <main class="sheet">
          <Problems title="The dashboard cannot start" faults={faults.value} />
          <button onClick={connect}>Try again</button>
        </main>
      );
    }
    if (!server.value) return null;
    if (page) return page.show(server.value, page.pattern.exec(address.value)!.slice(1));
    return (
      <main class="sheet">
        <Empty title="There is no such page">
          <a href="#/">Start a new plan</a>
        </Empty>
      </main>
    );
  };

  return (
    <div class="shell">
      <header class="top-bar">
        <a class="brand" href="#/">
          <img src="dashboard/icon.svg" alt="" />
          Dray
        </a>
        <nav aria-label="Pages">
          {PAGES.map(
            (it) =>
              it.menu && (
                <a href={it.menu.link} aria-current={it === page ? 'page' : undefined}>
                  {it.menu.label}
                </a>
              ),
          )}
        </nav>
        {server.value?.owner && (
          <button
            class="plain"
            onClick={() => adoptKey(undefined)}
            title={`You are using the key ${server.value.owner}`}
          >
            <Icon name="key" /> Forget key
          </button>
        )}
        <ThemeSwitch />
      </header>
      {content()}
    </div>
  );
}
