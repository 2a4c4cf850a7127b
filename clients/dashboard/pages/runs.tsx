import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { RunPage, RunSummary } from '../contract.js';
import { money, searchTime, when } from '../plan/wording.js';
import { call, getJson } from '../server/api.js';
import { appRunLink, runLink } from '../shell/address.js';
import { useAttempt } from '../widgets/attempt.js';
import { Empty, Problems } from '../widgets/notices.js';
import { isUnderWay, Status, titleOf } from '../widgets/status.js';

const REFRESH_MS = 2000;

export function RunsPage(): VNode {
  const attempt = useAttempt();
  const loading = useAttempt();
  /** The tokens of the pages that led here. */
  const trail = useSignal<readonly string[]>([]);
  const page = useSignal<RunPage>();
  const token = trail.value.at(-1) ?? '';
  const load = async (): Promise<void> => {
    const loaded = await getJson<RunPage>(`runs?page=${encodeURIComponent(token)}`);
    if (token === (trail.value.at(-1) ?? '')) page.value = loaded;
  };
  useEffect(() => {
    document.title = 'Runs · Dray';
    const refresh = (): void => void (document.hidden || loading.run(load));
    const timer = setInterval(refresh, REFRESH_MS);
    refresh();
    return () => clearInterval(timer);
  }, [token]);

  const remove = (run: RunSummary): void => {
    if (!confirm(`Delete ${titleOf(run)}, with its request and its plan?`)) return;
    void attempt.run(() => call(`runs/${run.id}`, { method: 'DELETE' }).then(load));
  };
  const { runs, nextPage } = page.value ?? {};
  return (
    <main class="sheet">
      <h1>Runs</h1>
      {loading.faults.value && <Problems title="The runs cannot be listed" faults={loading.faults.value} />}
      {attempt.faults.value && <Problems title="The run was not deleted" faults={attempt.faults.value} />}
      {runs?.length === 0 && (
        <Empty title="No runs here">
          <a href="#/">Start a plan</a>, or send one from a program. It will appear here.
        </Empty>
      )}
      {runs?.length ? (
        <table class="runs">
          <thead>
            <tr>
              <th>Run</th>
              <th class="optional">Model</th>
              <th>Status</th>
              <th class="number">Cost</th>
              <th class="number optional">Search</th>
              <th class="optional">Started</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {runs.map((run) => (
              <tr key={run.id}>
                <td class="name">
                  <a href={run.model === 'app' ? appRunLink(run.appId!, run.id) : runLink(run.id)}>{titleOf(run)}</a>
                </td>
                <td class="optional">{run.appId ?? run.model}</td>
                <td>
                  <Status status={run.status} />
                </td>
                <td class="number">{run.cost === undefined ? '' : money(run.cost)}</td>
                <td class="number optional">{searchTime(run.seconds)}</td>
                <td class="optional">{when(run.createdAt)}</td>
                <td class="number">
                  <button
                    class="plain"
                    disabled={isUnderWay(run)}
                    aria-label={`Delete ${titleOf(run)}`}
                    onClick={() => remove(run)}
                  >
                    Delete
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      ) : null}
      <div class="actions">
        {token && <button onClick={() => (trail.value = trail.value.slice(0, -1))}>Newer</button>}
        {nextPage && <button onClick={() => (trail.value = [...trail.value, nextPage])}>Older</button>}
      </div>
    </main>
  );
}
