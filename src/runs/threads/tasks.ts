import { lastValueFrom } from 'rxjs';
import { clock } from '../../engine/options.js';
import { DEFAULT_MODEL_LIMITS } from '../../models/model.js';
import type { ModelContext, ModelKind, ModelRequest, ModelResponse, Update } from '../../models/model.js';
import { findModel, MODEL_KINDS } from '../../models/registry.js';
import { sourceOf } from '../../roads/settings.js';
import { solveOptionsSchema, validationReportSchema } from '../../schema/routing.js';
import type { Frame, Payload, SolveTask, Task, TaskEvent, Traits } from './messages.js';
import { isRaised, toSharedMemory } from './shared-memory.js';

type Emit = (event: TaskEvent) => void;

/** A decoded request, ready for its model. */
interface Job {
  readonly model: ModelKind;
  readonly request: ModelRequest;
  readonly context: ModelContext;
}

let rehearsal: Promise<void> | undefined;

/** Does a task on this thread, which must be a worker's. */
export async function perform(task: Task, basics: ModelContext, emit: Emit): Promise<void> {
  switch (task.type) {
    case 'rehearse':
      return (rehearsal ??= rehearse(basics));
    case 'upload':
      return void findModel(task.model).uploads[task.messageName].decode(task.bytes);
    case 'unwrap': {
      const { bytes, icepackType } = (await import('../../formats/icepack.js')).unwrap(task);
      return emit({ type: 'result', bytes: await toSharedMemory(bytes), icepackType });
    }
    case 'wrap-stops': {
      const { bytes, warning } = (await import('../../formats/stops-body.js')).toStopsRequest(task);
      return emit({ type: 'result', bytes: await toSharedMemory(bytes), warning });
    }
    case 'render': {
      const json = (await import('../../formats/icepack.js')).solutionJson(findModel(task.model), task.bytes);
      return emit({ type: 'result', bytes: Buffer.from(json) });
    }
    case 'view': {
      const { performView } = await import('../../views/jobs.js');
      const result = await performView(task.job, task.bytes, { ...basics, roads: await sourceOf(task.roads) });
      return emit({ type: 'result', ...result });
    }
    case 'app': {
      const { performAppJob } = await import('../../views/app-jobs.js');
      const result = await performAppJob(task.job, task.bytes, { ...basics, roads: await sourceOf(task.roads) });
      return emit({ type: 'result', ...result });
    }
    case 'validate':
      return validate(await read(task, basics), emit);
    case 'admit':
      return admit(await read(task, basics), emit);
    case 'solve': {
      const { postedAt } = task;
      if (postedAt !== undefined) await (rehearsal ??= rehearse(basics));
      const startedAt = task.startedAt + (postedAt === undefined ? 0 : clock() - postedAt);
      return solve(await read(task, basics), { ...task, startedAt }, emit);
    }
  }
}

async function read(payload: Payload, basics: ModelContext): Promise<Job> {
  const model = findModel(payload.model);
  const context = { ...basics, roads: await sourceOf(payload.roads) };
  return { model, request: model.request.decode(payload.bytes), context };
}

function traitsOf({ model, request }: Job): Traits {
  return {
    isDetached: request.options?.detach === true,
    isBrief: model.isBrief?.(request) ?? false,
    options: JSON.stringify(solveOptionsSchema.toJson(request.options ?? {})),
  };
}

async function validate({ model, request, context }: Job, emit: Emit): Promise<void> {
  const { errors, warnings } = await model.validate(request, context);
  emit({ type: 'result', bytes: validationReportSchema.encode({ errors: [...errors], warnings: [...warnings] }) });
}

async function admit(job: Job, emit: Emit): Promise<void> {
  const { model, request } = job;
  const traits = traitsOf(job);
  emit({ type: 'accepted', traits });
  if (traits.isBrief) return;
  // Measuring the roads finds no errors, and would be done again.
  const hurried = { ...job.context, shouldStop: () => true };
  const { errors } = await model.validate(request, hurried);
  if (errors.length === 0) return;
  // Solving fails before any search, with just the error that an idle server would have given.
  await lastValueFrom(model.solve(request, { ...hurried, runId: '', startedAt: clock(), deadline: clock() }));
}

function solve(
  job: Job,
  { runId, startedAt, deadline, stopFlag, haste, resume }: SolveTask,
  emit: Emit,
): Promise<void> {
  const { model, request, context } = job;
  const traits = traitsOf(job);
  emit({ type: 'accepted', traits });
  const updates = model.solve(request, {
    ...context,
    runId,
    startedAt,
    deadline: traits.isDetached ? Infinity : deadline,
    shouldStop: () => isRaised(stopFlag),
    haste,
    resume,
  });
  return updates.forEach((update) => emit({ type: 'frame', frame: toFrame(model, update) }));
}

function toFrame(model: ModelKind, { kind, response, plan }: Update<ModelResponse>): Frame {
  return {
    kind,
    response: model.response.encode(response),
    progress: response.progress ?? {},
    warnings: kind === 'final' ? response.warnings : undefined,
    checkpoint: plan && new TextEncoder().encode(JSON.stringify(plan)),
  };
}

async function rehearse({ findInput }: ModelContext): Promise<void> {
  const context = { findInput, limits: DEFAULT_MODEL_LIMITS, runId: '', deadline: Infinity, shouldStop: () => false };
  for (const model of MODEL_KINDS) {
    if (model.rehearsal === undefined) continue;
    const request = model.request.decode(model.request.encode(model.rehearsal()));
    await model.solve(request, { ...context, startedAt: clock() }).forEach((update) => toFrame(model, update));
  }
}
