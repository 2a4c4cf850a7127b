import { setTimeout as sleep } from 'node:timers/promises';
import { fieldError, invalid } from '../../base/errors.js';
import { remembered } from '../../base/memo.js';
import { suggest } from '../../base/suggest.js';
import type { Graph, Step } from '../graph.js';
import type { HeldFile } from '../launch/files.js';
import type { Givens } from '../launch/launch.js';
import type { Values } from '../launch/params.js';
import { outlineOf } from '../outline.js';
import { ArtifactStore, type ArtifactRow } from '../store/artifacts.js';
import { OF_RUN, SILENCE_MS, type FlowRecords, type FlowRun, type TaskName, type TaskRow } from '../store/records.js';
import { decodeValue, deepFreeze } from '../values.js';

const POLL_MS = 200;

export const fileArtifact = (name: string): string => `file ${name}`;

/** The run that a new one resumes. */
export class Earlier {
  private readonly reusableSteps = new Set<string>();

  private constructor(
    readonly run: FlowRun,
    readonly contents: ArtifactStore,
    private readonly tasks: ReadonlyMap<string, TaskRow>,
    private readonly artifacts: ReadonlyMap<string, ArtifactRow[]>,
  ) {}

  /** With no id, the flow's latest. It is refused if its launcher is still at work. */
  static async open(records: FlowRecords, flow: string, id: string | undefined): Promise<Earlier> {
    const [found] = id === undefined ? await records.runs({ flow, limit: 1 }) : [await records.get(id)];
    if (found === undefined) throw fieldError('not-found', 'resume', `finds no run of the flow ${flow}`);
    if (found.flow !== flow) throw invalid('resume', `names a run of the flow ${found.flow}`, found.id);
    let run = found;
    for (; run.status === 'running'; run = await records.get(found.id)) {
      if (run.heldAt !== found.heldAt)
        throw fieldError('conflict', 'resume', 'names a run that is still under way', run.id);
      await sleep(POLL_MS);
    }
    await records.closeLost(SILENCE_MS, run.id);
    const artifacts = new Map<string, ArtifactRow[]>();
    for (const row of await records.artifacts(run.id)) remembered(artifacts, keyOf(row), () => []).push(row);
    const tasks = new Map((await records.tasks(run)).map((task) => [keyOf(task), task]));
    return new Earlier(run, new ArtifactStore(records.store, run.bucket), tasks, artifacts);
  }

  async givens(): Promise<Givens> {
    const load = async (name: string): Promise<unknown> =>
      decodeValue(await this.contents.get(this.artifacts.get(keyOf(OF_RUN))!.find((row) => row.name === name)!));
    const files: Record<string, HeldFile> = {};
    for (const [name, descriptor] of Object.entries(this.run.files))
      files[name] = { ...descriptor, bytes: (await load(fileArtifact(name))) as Uint8Array };
    return {
      params: deepFreeze((await load('params')) as Values),
      config: deepFreeze(await load('config')),
      input: await load('input'),
      files,
    };
  }

  /** A step is done again if it is named, or is now connected otherwise than it was. */
  chooseSteps(graph: Graph, forced: readonly string[]): void {
    const names = graph.steps.map(({ name }) => name);
    for (const name of forced)
      if (!names.includes(name)) throw invalid('--from', `names no step; ${suggest(name, names)}`, name);
    const shapeOf = (step?: FlowRun['steps'][number]): string =>
      JSON.stringify([step?.kind, step?.needs, step?.needKeys, step?.repeat]);
    for (const step of outlineOf(graph)) {
      const old = this.run.steps.find(({ name }) => name === step.name);
      if (!forced.includes(step.name) && shapeOf(old) === shapeOf(step)) this.reusableSteps.add(step.name);
    }
  }

  find(step: Step, place: string): { task: TaskRow; artifacts: readonly ArtifactRow[] } | undefined {
    const key = keyOf({ step: step.name, place });
    const task = this.reusableSteps.has(step.name) ? this.tasks.get(key) : undefined;
    return task && { task, artifacts: this.artifacts.get(key) ?? [] };
  }
}

function keyOf({ step, place }: TaskName): string {
  return `${step} ${place}`;
}
