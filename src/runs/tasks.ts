import { lastValueFrom } from 'rxjs';
import { clock } from '../engine/options.js';
import { DEFAULT_MODEL_LIMITS, type ModelContext } from '../models/model.js';
import { findModel, MODEL_KINDS } from '../models/registry.js';
import { sourceOf } from '../roads/settings.js';
import { validationReportSchema } from '../schema/routing.js';
import type { Task, TaskEvent } from './messages.js';
import { isRaised } from './shared-memory.js';

/** Does a task on this thread, which must be a worker's. */
export async function perform(task: Task, basics: ModelContext, emit: (event: TaskEvent) => void): Promise<void> {
  if (task.type === 'rehearse') return rehearse(basics);
  const model = findModel(task.model);
  if (task.type === 'upload') {
    model.uploads[task.messageName].decode(task.bytes);
    return;
  }

  const context = { ...basics, roads: await sourceOf(task.roads) };
  const request = model.request.decode(task.bytes);
  const detached = request.options?.detach === true;
  switch (task.type) {
    case 'validate': {
      const { errors, warnings } = await model.validate(request, context);
      return emit({
        type: 'report',
        bytes: validationReportSchema.encode({ errors: [...errors], warnings: [...warnings] }),
      });
    }
    case 'admit': {
      // Measuring the roads finds no errors, and would be done again.
      const { errors } = await model.validate(request, { ...context, shouldStop: () => true });
      // Solving then fails before any search, with just the error that an idle server would have given.
      if (errors.length > 0) {
        const hurried = { runId: '', startedAt: clock(), deadline: clock(), shouldStop: () => true };
        await lastValueFrom(model.solve(request, { ...context, ...hurried }));
      }
      return emit({ type: 'accepted', detached });
    }
    case 'solve': {
      emit({ type: 'accepted', detached });
      const updates = model.solve(request, {
        ...context,
        runId: task.runId,
        startedAt: task.startedAt,
        deadline: detached ? Infinity : task.deadline,
        shouldStop: () => isRaised(task.stopFlag),
        haste: task.haste,
      });
      return updates.forEach(({ kind, response }) =>
        emit({ type: 'frame', frame: { kind, response: model.response.encode(response) } }),
      );
    }
  }
}

async function rehearse({ findInput }: ModelContext): Promise<void> {
  const context = { findInput, limits: DEFAULT_MODEL_LIMITS, runId: '', deadline: Infinity, shouldStop: () => false };
  for (const model of MODEL_KINDS) {
    if (model.rehearsal === undefined) continue;
    const updates = model.solve(model.request.decode(model.request.encode(model.rehearsal())), {
      ...context,
      startedAt: clock(),
    });
    await updates.forEach(({ response }) => model.response.encode(response));
  }
}
