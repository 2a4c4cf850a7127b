import { workerData, type MessagePort } from 'node:worker_threads';
import { Referee } from '../evaluate/referee.js';
import { Layout } from '../layout/layout.js';
import { Annealer } from '../search/annealer.js';
import { beginSpecialising, specialised } from '../specialise.js';
import { carryOut } from './assignment.js';
import { HALT, PULSE, REPLIES, type Order, type Reply } from './messages.js';

const { port, signals } = workerData as { port: MessagePort; signals: Int32Array };
let annealer: Annealer | undefined;
let endSpecialising: (() => void) | undefined;

function isOver(): boolean {
  Atomics.add(signals, PULSE, 1);
  return Atomics.load(signals, HALT) === 1;
}

function obey(order: Order): Reply {
  if (order.kind === 'anneal') return { outcome: annealer && carryOut(annealer, order.assignment, isOver) };
  endSpecialising?.();
  annealer = endSpecialising = undefined;
  if (order.kind === 'release') return {};
  endSpecialising = beginSpecialising(true);
  annealer = specialised(new Annealer(new Layout(new Referee(order.problem, order.start), order.tables), 0));
  return {};
}

port.on('message', (order: Order) => {
  try {
    port.postMessage(obey(order));
  } catch (error) {
    port.postMessage({ error });
  }
  Atomics.add(signals, REPLIES, 1);
  Atomics.notify(signals, REPLIES);
});
