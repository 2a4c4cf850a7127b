import type { VNode } from 'preact';
import type { TaskDetails } from '../lab-contract.js';
import { counted } from '../plan/wording.js';
import { download, getJson } from '../server/api.js';
import { useAttempt } from '../widgets/attempt.js';
import { Problems } from '../widgets/notices.js';
import { usePolled } from '../widgets/polled.js';

const EXTENSIONS: Readonly<Record<string, string>> = { value: '.json', html: '.html', bytes: '' };

interface Props {
  readonly title: string;
  readonly runId: string;
  /** Absent for the run as a whole. */
  readonly task?: { readonly step: string; readonly place: string };
  readonly isOver: boolean;
}

export function TaskPanel({ title, runId, task, isOver }: Props): VNode {
  const attempt = useAttempt();
  const query = new URLSearchParams(task).toString();
  const { value, faults } = usePolled(
    () => getJson<TaskDetails>(`flows/${runId}/task?${query}`),
    () => isOver,
    String(isOver),
  );
  const hasRetries = value?.logs.some((line) => line.attempt > 1);
  const save = (name: string, type: string): Promise<void> =>
    attempt.run(() =>
      download(
        `flows/${runId}/artifact?${query}&name=${encodeURIComponent(name)}`,
        name.replace(/^file /, '') + EXTENSIONS[type],
      ),
    );
  return (
    <section class="task-panel" aria-label={title}>
      <h2>{title}</h2>
      {faults && <Problems title="It cannot be shown" faults={faults} />}
      {attempt.faults.value && <Problems title="That could not be done" faults={attempt.faults.value} />}
      {value?.logs.length ? (
        <pre class="text-box" tabIndex={0} aria-label="Log">
          {value.logs.map(({ attempt: number, message }) => `${hasRetries ? `${number}: ` : ''}${message}\n`).join('')}
        </pre>
      ) : null}
      {value?.artifacts.map(({ name, type, size, preview }) => (
        <div key={name}>
          <p class="actions">
            <strong>{name}</strong> <span class="quiet">{counted(size, 'byte')}</span>
            <button class="plain" aria-label={`Download ${name}`} onClick={() => void save(name, type)}>
              Download
            </button>
          </p>
          {preview !== undefined && (
            <pre class="text-box" tabIndex={0} aria-label={name}>
              {preview}
            </pre>
          )}
        </div>
      ))}
    </section>
  );
}
