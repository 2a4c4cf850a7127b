import { lastValueFrom } from 'rxjs';
import { clock } from '../engine/options.js';
import type { ModelContext } from '../models/model.js';
import { findModel } from '../models/registry.js';
import { validationReportSchema } from '../schema/routing.js';
import type { Task, TaskEvent } from './messages.js';
import { isRaised } from './shared-memory.js';

/** Does a task on this thread, which must be a worker's. */
export async function perform(task: Task, context: ModelContext, emit: (event: TaskEvent) => void): Promise<void> {
  const model = findModel(task.model);
  if (task.type === 'upload') {
    model.uploads[task.messageName].decode(task.bytes);
    return;
  }

  const request = model.decodeRequest(task.bytes);
  const detached = model.isDetached(request);
  switch (task.type) {
    case 'validate': {
      const { errors, warnings } = await model.validate(request, context);
      return emit({
        type: 'report',
        bytes: validationReportSchema.encode({ errors: [...errors], warnings: [...warnings] }),
      });
    }
    case 'admit': {
      const { errors } = await model.validate(request, context);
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
        emit({ type: 'frame', frame: { kind, response: model.encodeResponse(response) } }),
      );
    }
  }
}
