// The life of a task: skipped, reused, or tried in the pool until it has a result or fails the run.
import { setTimeout as sleep } from 'node:timers/promises';
import { fieldError } from '../../base/errors.js';
import type { Caught } from '../define/types.js';
import type { Step } from '../graph.js';
import { messageOf } from '../launch/check.js';
import type { Launch } from '../launch/launch.js';
import type { Pool } from '../pool.js';
import type { ArtifactStore, Stored } from '../store/artifacts.js';
import { labelOf, type TaskRow } from '../store/records.js';
import { decodeValue, encodeValue } from '../values.js';
import { RESULT, type Artifacts, type Attempt, type TaskOrder } from '../workshop/messages.js';
import { attempt, untilAborted } from './attempt.js';
import type { Outcome } from './conductor.js';
import type { Earlier } from './earlier.js';
import type { Journal } from './journal.js';

export interface TaskSetting {
  readonly runId: string;
  readonly launch: Launch;
  readonly pool: Pool;
  readonly journal: Journal;
  readonly contents: ArtifactStore;
  readonly earlier?: Earlier;
  /** Aborted with the run's first failure. */
  readonly ending: AbortController;
  readonly log: (line: string) => void;
  /** `environment` is the hash of the one that it had. */
  perform(step: Step, order: TaskOrder, attempt: Attempt): Promise<{ artifacts: Artifacts; environment?: string }>;
  onResult(task: TaskRow, artifacts: Artifacts): Promise<void>;
}

const BLANK = {
  attempts: 0,
  startedAt: null,
  endedAt: null,
  error: null,
  delegateId: null,
  reusedFrom: null,
  environment: null,
};

export class Tasks {
  constructor(private readonly setting: TaskSetting) {}

  async doStep(step: Step, indices: readonly number[], input: Outcome): Promise<Outcome> {
    const { runId, earlier, journal, ending } = this.setting;
    ending.signal.throwIfAborted();
    const rowOf = (copy: number): TaskRow => {
      const place = [...indices, ...(step.repeat === undefined && indices.length > 0 ? [] : [copy])].join('_');
      return { ...BLANK, runId, step: step.name, place, status: 'queued' };
    };
    const rows = Array.from({ length: step.repeat ?? 1 }, (_, copy) => rowOf(copy));
    const olds = rows.map(({ place }) => (input.isFresh ? undefined : earlier?.find(step, place)));
    const isReusable = (copy: number): boolean => olds[copy]?.task.status === 'succeeded';
    if (!rows.some((_, copy) => isReusable(copy)) && !(await this.isWanted(step, rows[0], input.value))) {
      journal.noteTask({ ...rows[0], status: 'skipped' });
      this.tell(rows[0], 'skipped');
      return { value: undefined, isFresh: olds[0]?.task.status !== 'skipped' };
    }
    const copies = await Promise.all(
      rows.map((row, copy) =>
        isReusable(copy)
          ? this.reuse(olds[copy]!)
          : this.runTask(step, row, {
              step: step.name,
              input: input.value,
              index: indices.at(-1) ?? copy,
              copy,
              attempt: 0,
            }),
      ),
    );
    return step.repeat === undefined
      ? copies[0]
      : { value: copies.map(({ value }) => value), isFresh: copies.some(({ isFresh }) => isFresh) };
  }

  private async isWanted({ definition, timeoutSeconds }: Step, row: TaskRow, input: unknown): Promise<boolean> {
    const { params, config, parsedFiles: files } = this.setting.launch;
    const { when } = definition.options;
    const { signal } = this.setting.ending;
    if (when === undefined) return true;
    try {
      return await attempt({ signal, timeoutSeconds, onLines() {}, onDelegated() {} }, (it) => {
        it.begin();
        return untilAborted(Promise.resolve(when(structuredClone(input), { params, config, files })), it.signal);
      });
    } catch (error) {
      signal.throwIfAborted();
      throw this.fail(row, `its condition threw: ${messageOf(error)}`);
    }
  }

  private async reuse({ task, artifacts }: NonNullable<ReturnType<Earlier['find']>>): Promise<Outcome> {
    const { runId, journal, contents } = this.setting;
    const value = decodeValue(await contents.get(artifacts.find(({ name }) => name === RESULT)!));
    journal.noteArtifacts(task, Object.fromEntries(artifacts.map((row) => [row.name, row])));
    journal.noteTask({ ...task, runId, reusedFrom: task.reusedFrom ?? task.runId });
    this.tell(task, 'reused');
    return { value, isFresh: false };
  }

  private async runTask(step: Step, queued: TaskRow, order: TaskOrder): Promise<Outcome> {
    const { pool, journal } = this.setting;
    journal.noteTask(queued);
    const value = await new Promise((resolve, reject) =>
      pool.submit({
        run: () => this.tryOften(step, queued, order),
        onDone: ({ result, error }) => (error === undefined ? resolve(result) : reject(error)),
      }),
    );
    // Its place in the pool is free meanwhile, but nothing is built on a result that a crash could lose.
    await journal.commit();
    return { value, isFresh: true };
  }

  private async tryOften(step: Step, queued: TaskRow, order: TaskOrder): Promise<unknown> {
    const { journal, ending, log } = this.setting;
    const { signal } = ending;
    let row = queued;
    const update = (changes: Partial<TaskRow>): void => journal.noteTask((row = { ...row, ...changes }));
    const onLines = (lines: readonly string[]): void => {
      journal.noteLines(row, row.attempts, lines);
      for (const line of lines) log(`[${labelOf(row)}] ${line}`);
    };
    const hooks = {
      signal,
      timeoutSeconds: step.timeoutSeconds,
      onLines,
      onDelegated: (delegateId: string) => update({ delegateId }),
    };
    while (!signal.aborted) {
      update({ status: 'running', attempts: row.attempts + 1, startedAt: row.startedAt ?? Date.now() });
      this.tell(row, row.attempts > 1 ? `started attempt ${row.attempts}` : 'started');
      let done: Awaited<ReturnType<TaskSetting['perform']>>;
      try {
        done = await attempt(hooks, (it) => this.setting.perform(step, { ...order, attempt: row.attempts }, it));
      } catch (error) {
        if (signal.aborted) break;
        const message = messageOf(error).slice(0, 4000).replaceAll('\0', '\uFFFD');
        onLines([`failed: ${message}`]);
        if (row.attempts <= step.retry.times) {
          await sleep(1000 * step.retry.delay, undefined, { signal }).catch(() => undefined);
          continue;
        }
        if (!step.catches) throw this.fail(row, message);
        const caught: Caught = { caught: { task: labelOf(row), message } };
        return this.finish({ ...row, status: 'caught', error: message }, { [RESULT]: encodeValue(caught, RESULT) });
      }
      return this.finish({ ...row, status: 'succeeded', environment: done.environment ?? null }, done.artifacts);
    }
    update({ status: 'canceled', endedAt: Date.now() });
    throw signal.reason;
  }

  private async finish(row: TaskRow, artifacts: Artifacts): Promise<unknown> {
    const { journal, contents } = this.setting;
    const endedAt = Date.now();
    const stored: Record<string, Stored> = {};
    for (const [name, encoded] of Object.entries(artifacts)) stored[name] = await contents.put(encoded);
    journal.noteArtifacts(row, stored);
    journal.noteTask({ ...row, endedAt });
    await this.setting.onResult(row, artifacts);
    this.tell(row, `${row.status} in ${((endedAt - row.startedAt!) / 1000).toFixed(2)} s`);
    return decodeValue(artifacts[RESULT]);
  }

  /** Ends the run before the pool can start another task. */
  private fail(row: TaskRow, message: string): unknown {
    const { journal, ending } = this.setting;
    journal.noteTask({ ...row, status: 'failed', error: message, endedAt: Date.now() });
    const tries = row.attempts > 1 ? ` ${row.attempts} times` : '';
    ending.abort(fieldError('cancelled', `task ${labelOf(row)}`, `failed${tries}: ${message}`));
    return ending.signal.reason;
  }

  private tell(row: TaskRow, state: string): void {
    this.setting.log(`[${labelOf(row)}] ${state}`);
  }
}
