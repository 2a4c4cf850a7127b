import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { Facts, Heading, State } from '../apps/parts.js';
import type { FlowStepView, FlowTaskView, FlowView } from '../lab-contract.js';
import { searchTime, when } from '../plan/wording.js';
import { getJson } from '../server/api.js';
import { appRunLink, flowLink } from '../shell/address.js';
import { Empty, Problems } from '../widgets/notices.js';
import { usePolled } from '../widgets/polled.js';
import { Table } from '../widgets/table.js';
import { tookOf } from './flows.js';
import { StepGraph } from './graph.js';
import { TaskPanel } from './task.js';

/** A run's page finds its app by itself. */
const ANY_APP = '-';

export function FlowPage({ runId }: { runId: string }): VNode {
  // One whose launcher is only silent may yet go on.
  const { value: run, faults } = usePolled(
    () => getJson<FlowView>(`flows/${runId}`),
    ({ endedAt }) => endedAt !== undefined,
  );
  const chosen = useSignal<string>();
  const step = run?.steps.find(({ name }) => name === chosen.value);
  const isOver = run?.endedAt !== undefined;
  return (
    <main class="sheet broad">
      <Heading section="Flows" title={run?.flow ?? runId}>
        {run?.appRunId && <a href={appRunLink(ANY_APP, run.appRunId)}>Show the app's run</a>}
      </Heading>
      {faults && <Problems title="The run cannot be shown" faults={faults} />}
      {run && (
        <>
          {run.description && <p class="quiet">{run.description}</p>}
          <Facts
            of={{
              Status: <State status={run.status} />,
              Run: run.id,
              Started: when(run.createdAt),
              Took: tookOf(run),
              Resumes: run.resumedFrom && <a href={flowLink(run.resumedFrom)}>{run.resumedFrom}</a>,
              Tags: run.tags.join(', '),
            }}
          />
          {run.status === 'failed' && (
            <Problems title="The run failed" faults={[{ path: '', message: run.error ?? '' }]} />
          )}
          <StepGraph
            steps={run.steps}
            chosen={chosen.value}
            choose={(name) => (chosen.value = name === chosen.value ? undefined : name)}
          />
          {step ? (
            <StepPanel key={step.name} runId={runId} step={step} isOver={isOver} />
          ) : (
            <TaskPanel title="What the run was given, and gave" runId={runId} isOver={isOver} />
          )}
        </>
      )}
    </main>
  );
}

function StepPanel({ runId, step, isOver }: { runId: string; step: FlowStepView; isOver: boolean }): VNode {
  const { value: tasks, faults } = usePolled(
    () => getJson<FlowTaskView[]>(`flows/${runId}/tasks?step=${step.name}`),
    () => isOver,
    String(isOver),
  );
  const chosen = useSignal<string>();
  const place = chosen.value ?? (tasks?.find(({ status }) => status === 'failed') ?? tasks?.[0])?.place;
  const nameOf = ({ place: own }: FlowTaskView): VNode => (
    <button class="plain" aria-pressed={own === place} onClick={() => (chosen.value = own)}>
      {step.name}_{own}
    </button>
  );
  return (
    <>
      <h2>{step.name}</h2>
      <Facts
        of={{
          Description: step.description,
          Kind: step.isRemote ? `${step.kind}, remote` : step.kind,
          Needs: step.needs.join(', '),
        }}
      />
      {faults && <Problems title="The tasks cannot be listed" faults={faults} />}
      {tasks?.length === 0 && <Empty title={isOver ? 'This step had no tasks' : 'This step has no tasks yet'} />}
      {place !== undefined && (
        <div class="task-panes">
          <Table
            label="Tasks"
            rows={tasks!}
            columns={[
              { head: 'Task', cell: nameOf },
              { head: 'Status', cell: ({ status, isReused }) => (isReused ? 'Reused' : <State status={status} />) },
              { head: 'Attempts', class: 'number', cell: ({ attempts }) => attempts || '' },
              {
                head: 'Took',
                class: 'number',
                cell: ({ seconds }) => (seconds === undefined ? '' : searchTime(seconds)),
              },
              { head: '', cell: ({ appRunId }) => appRunId && <a href={appRunLink(ANY_APP, appRunId)}>Run</a> },
            ]}
          />
          <TaskPanel
            key={place}
            title={`${step.name}_${place}`}
            runId={runId}
            task={{ step: step.name, place }}
            isOver={isOver}
          />
        </div>
      )}
    </>
  );
}
