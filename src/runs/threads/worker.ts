// The entry point of a worker thread, which does one task at a time.
import { parentPort, workerData } from 'node:worker_threads';
import { Subject, filter, firstValueFrom, map } from 'rxjs';
import type { StoredInput } from '../../models/model.js';
import { toFailure } from '../failure.js';
import type { FromWorker, Task, ToWorker, WorkerSettings } from './messages.js';
import { perform } from './tasks.js';

const { limits, maxFaults }: WorkerSettings = workerData;
const answers = new Subject<Extract<ToWorker, { type: 'found' }>>();

function post(message: FromWorker): void {
  // Copied, never transferred: once any buffer has been detached, V8 checks for that on every typed array access.
  parentPort?.postMessage(message);
}

function findInput(id: string, owner: string): Promise<StoredInput | undefined> {
  post({ type: 'find', id, owner });
  return firstValueFrom(
    answers.pipe(
      filter((answer) => answer.id === id),
      map((answer) => answer.input),
    ),
  );
}

async function take(task: Task): Promise<void> {
  try {
    const owner = ('owner' in task && task.owner) || '';
    await perform(task, { limits, findInput: (id) => findInput(id, owner) }, post);
    post({ type: 'done' });
  } catch (error) {
    post({ type: 'failed', failure: toFailure(error, maxFaults) });
  }
}

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'found') answers.next(message);
  else void take(message);
});
post({ type: 'loaded' });
