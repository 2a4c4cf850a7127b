import type { VNode } from 'preact';
import type { ServerInfo } from '../contract.js';
import { FlowLink } from '../flows/flows.js';
import type { appApi } from '../lab-contract.js';
import { searchTime, when } from '../plan/wording.js';
import { save } from '../server/api.js';
import { apps, runs } from '../server/calls.js';
import { appLink, goTo, runLink } from '../shell/address.js';
import { useAttempt } from '../widgets/attempt.js';
import { Problems } from '../widgets/notices.js';
import { usePolled } from '../widgets/polled.js';
import { Table } from '../widgets/table.js';
import { assignments, exact, Facts, hasEnded, Heading, State } from './parts.js';
import { SeriesCharts } from './series.js';

/** A browser is slow to lay out more. The download has all. */
const MOST_SHOWN_BYTES = 20_000;

export function AppRunPage({ server, runId }: { server: ServerInfo; runId: string }): VNode {
  const attempt = useAttempt();
  const load = async (): Promise<appApi.GetAppRunResponse> => {
    const found = await apps.getAppRun({ runId });
    return hasEnded(found.run!) ? apps.getAppRun({ runId, withResult: true }) : found;
  };
  const { value: found, faults, refresh } = usePolled(load, ({ run }) => hasEnded(run!));
  const run = found?.run;
  const saveInput = async (): Promise<void> =>
    saveBytes((await apps.getAppRun({ runId, withInput: true })).input!, run!.name || 'input');
  const remove = (): void => {
    if (confirm('Delete the run, with its input and its output?'))
      void attempt.run(() => runs.deleteRun({ runId }).then(() => goTo(appLink(run!.applicationId))));
  };
  return (
    <main class="sheet broad">
      <Heading appId={run?.applicationId} title={runId}>
        {run && server.models.includes(run.applicationId) && <a href={runLink(runId)}>Show the plan on a map</a>}
        {run && <FlowLink appRunId={runId} hasEnded={hasEnded(run)} />}
        {run && <button onClick={() => void attempt.run(saveInput)}>Download input</button>}
        {run && !hasEnded(run) && (
          <button onClick={() => void attempt.run(() => runs.cancelRun({ runId }).then(refresh))}>Cancel</button>
        )}
        {run && hasEnded(run) && !run.experimentId && <button onClick={remove}>Delete</button>}
      </Heading>
      {faults && <Problems title="The run cannot be shown" faults={faults} />}
      {attempt.faults.value && <Problems title="That could not be done" faults={attempt.faults.value} />}
      {run && <RunFacts run={run} />}
      {run?.status === 'failed' && (
        <Problems title="The run failed" faults={run.error.split('\n').map((message) => ({ path: '', message }))} />
      )}
      {found?.result && <Result run={run!} result={found.result} />}
      {found && (
        <>
          <h2>Log</h2>
          <pre class="text-box" tabIndex={0} aria-label="Log">
            {found.logs.map(({ level, message }) => (
              <div class={level}>{message || ' '}</div>
            ))}
          </pre>
        </>
      )}
    </main>
  );
}

function RunFacts({ run }: { run: appApi.AppRun }): VNode {
  const { startedAt, endedAt } = run;
  return (
    <Facts
      of={{
        Status: <State status={run.status} />,
        Input: run.name || run.inputId,
        Instance: run.applicationInstanceId,
        Version: run.applicationVersionId,
        Experiment: run.experimentId,
        Options: assignments(run.options),
        Secrets: run.secretsCollectionId,
        Accepted: when(run.createdAt),
        Took: startedAt && endedAt && searchTime((endedAt.getTime() - startedAt.getTime()) / 1000),
      }}
    />
  );
}

function Result({ run, result }: { run: appApi.AppRun; result: appApi.RunResult }): VNode {
  const { output, assets, statisticsJson } = result;
  const isJson = run.format === 'json';
  const leaves = [
    ...Object.entries(run.indicators).map(([path, value]) => [path, exact(value)]),
    ...Object.entries(run.labels),
  ];
  return (
    <>
      {leaves.length > 0 && (
        <Table
          label="Statistics"
          rows={leaves.sort(([a], [b]) => a.localeCompare(b))}
          columns={[
            { head: 'Statistic', cell: ([path]) => path },
            { head: 'Value', class: 'number', cell: ([, value]) => value },
          ]}
        />
      )}
      <SeriesCharts statisticsJson={statisticsJson} />
      <h2>Output</h2>
      {isJson && (
        <pre class="text-box" tabIndex={0} aria-label="Output">
          {new TextDecoder().decode(output.subarray(0, MOST_SHOWN_BYTES))}
          {output.length > MOST_SHOWN_BYTES && '…'}
        </pre>
      )}
      <div class="actions">
        <button onClick={() => saveBytes(output, `${run.id}.${isJson ? 'json' : 'tar.gz'}`)}>Download output</button>
        {assets.map(({ name, content }) => (
          <button onClick={() => saveBytes(content, isJson ? `${name}.json` : name)}>Download {name}</button>
        ))}
      </div>
    </>
  );
}

function saveBytes(bytes: Uint8Array, name: string): void {
  save(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/octet-stream' }), name);
}
