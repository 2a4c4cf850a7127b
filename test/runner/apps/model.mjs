// A model whose input says how it should behave, as a command or, with SERVE set, as a service.
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { once } from 'node:events';
import { DrayError, defineModel, runCli, runHttp } from 'dray-routing/runner';
import { Observable } from 'rxjs';

const plans = (...costs) => costs.map((cost) => ({ cost }));
const announce = () => setTimeout(() => console.error('under way'));

const BEHAVIOURS = {
  value: ({ numbers }, { scale }) => ({ cost: scale.factor * numbers.reduce((sum, each) => sum + each) }),
  promise: () => sleep(1, { cost: 1 }),
  *generator() {
    yield* plans(3, 2, 1);
  },
  async *asyncGenerator() {
    yield* plans(3, 2, 1);
  },
  observable: () =>
    new Observable((subscriber) => {
      for (const plan of plans(3, 2, 1, 1)) subscriber.next(plan);
      subscriber.complete();
    }),
  nothing() {},
  async *failing() {
    yield { cost: 3 };
    throw new Error('out of ideas');
  },
  refusing() {
    throw new DrayError('invalid', [{ path: 'numbers[1]', message: 'is \u001b[31munlucky' }]);
  },
  *busy(_input, _options, signal) {
    announce();
    while (!signal.aborted) yield { cost: 5 };
    yield { cost: 4 };
  },
  async *throwingOnAbort(_input, _options, signal) {
    yield { cost: 5 };
    announce();
    await sleep(1e6, undefined, { signal });
  },
  async *deaf() {
    yield { cost: 5 };
    announce();
    await sleep(1e6);
  },
  async empty(_input, _options, signal) {
    announce();
    await once(signal, 'abort');
  },
  stuck() {
    console.error('under way');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
  async threaded() {
    const work = `
      function hoard() { return Array.from({ length: 1e6 }, (_, i) => ({ i })); }
      const { parentPort } = require('node:worker_threads');
      parentPort.on('message', () => parentPort.postMessage(hoard().length + hoard().length));`;
    const worker = new Worker(work, { eval: true });
    await once(worker, 'online');
    await sleep(100);
    worker.postMessage('go');
    const [cost] = await once(worker, 'message');
    worker.unref();
    return { cost };
  },
};

const model = defineModel({
  description: 'Adds numbers up.',
  version: { sums: '2.0' },
  options: {
    scale: { factor: { type: 'number', default: 1, help: 'Multiplies the sum.' } },
    'limits.duration': { type: 'duration', default: '1m30s', help: 'How long to try.' },
  },
  inputOptions: (input) => input.options,
  validate: ({ numbers = [] }) => numbers.filter((each) => each < 0).map((each) => `${each} is negative`),
  solve: (input, options, signal) => BEHAVIOURS[input.as ?? 'value'](input, options, signal),
  report: ({ cost }) => ({ statistics: { run: { iterations: 7 }, result: { value: cost, custom: { status: 'ok' } } } }),
});

await (process.env.SERVE ? runHttp(model, { http: { max_parallel: 2 } }) : runCli(model));
