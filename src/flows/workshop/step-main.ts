// The entry point of a process that loads a flow, and then does its tasks one at a time.
import { AsyncLocalStorage } from 'node:async_hooks';
import { importing } from '../launch/importing.js';
import { messageOf } from '../launch/check.js';
import type { BundleExports } from '../launch/code.js';
import type { FlowDefinition } from '../define/types.js';
import { parseFiles } from '../launch/parse-files.js';
import { deepFreeze } from '../values.js';
import type { Artifacts, FromProcess, Kit, TaskOrder, ToProcess } from './messages.js';
import { perform } from './perform.js';

let doTask: (order: TaskOrder, signal: AbortSignal) => Promise<Artifacts>;
let current = new AbortController();
/** The task that started the code which is running. */
const origin = new AsyncLocalStorage<{ readonly step: string; isOver: boolean }>();

function send(message: FromProcess, onSent?: () => void): void {
  process.send?.(message, undefined, undefined, () => onSent?.());
}

const write = (chunk: Uint8Array | string): void => send({ type: 'log', chunk });

// By the same channel as the results, so that each line goes with its own task.
for (const stream of [process.stdout, process.stderr]) {
  stream.write = (chunk: Uint8Array | string, ...rest: unknown[]): boolean => {
    send({ type: 'log', chunk }, rest.find((it) => typeof it === 'function') as () => void);
    return true;
  };
}

async function load(url: string, kit: Kit): Promise<Artifacts> {
  const { main, modules }: BundleExports = await importing.run(true, () => import(url));
  const { definition: flow } = main.default as { definition: FlowDefinition };
  const files = await parseFiles(flow, kit.files, modules);
  deepFreeze([kit.params, kit.config]);
  const [cwd, env] = [process.cwd(), { ...process.env }];
  doTask = async (order, signal) => {
    const task = { step: order.step, isOver: false };
    try {
      return await origin.run(task, () => perform(flow, kit, files, order, { signal, write }));
    } finally {
      task.isOver = true;
      restore(cwd, env);
    }
  };
  return {};
}

/** For the next task. */
function restore(cwd: string, env: NodeJS.ProcessEnv): void {
  process.chdir(cwd);
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
}

// What a finished task has left running must not fail the next.
process.on('uncaughtException', (error) => {
  const task = origin.getStore();
  if (task?.isOver) write(`warning: work left behind by the step ${task.step} failed: ${messageOf(error)}\n`);
  else send({ type: 'log', chunk: `${error?.stack ?? error}\n` }, () => process.exit(1));
});
process.on('message', (message: ToProcess) => {
  if (message.type === 'abort') return current.abort();
  current = new AbortController();
  const work = message.type === 'load' ? load(message.url, message.kit) : doTask(message.order, current.signal);
  work.then(
    (artifacts) => send({ type: 'done', artifacts }),
    (error: unknown) => send({ type: 'failed', message: explain(error) }),
  );
});
process.on('disconnect', () => process.exit());

function explain(error: unknown): string {
  const [, name] = /^Cannot find package '(.*?)' imported from .*flow\.mjs/.exec(messageOf(error)) ?? [];
  return name ? `the package ${name} is not among the step's; add it to its environment` : messageOf(error);
}
