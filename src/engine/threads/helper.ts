import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { clock } from '../options.js';
import { HALT, PULSE, REPLIES, type Order, type Outcome, type Reply } from './messages.js';

// A thread cannot load TypeScript, so it runs the built file even when this one is run from source.
const THREAD = new URL('../../../dist/engine/threads/helper-thread.js', import.meta.url);
/** A leader that is busy cannot hear of a thread's death, so it goes by this much silence. */
const SILENCE_MS = 60_000;

/** Threads are kept from one solve to the next, with their code already compiled. */
const warm: Helper[] = [];

/** A search thread, as its leader sees it. The leader is busy too, so it polls and waits rather than listens. */
export class Helper {
  private readonly port: MessagePort;
  private readonly signals = new Int32Array(new SharedArrayBuffer(12));
  private unanswered = 0;
  private outcome: Outcome | undefined;
  isDead = false;

  static hire(): Helper {
    let helper = warm.pop();
    while (helper?.isDead) helper = warm.pop();
    return helper ?? new Helper();
  }

  private constructor() {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const worker = new Worker(THREAD, {
      workerData: { port: port2, signals: this.signals },
      transferList: [port2],
      execArgv: [],
    });
    worker.on('error', () => (this.isDead = true)).unref();
  }

  send(order: Order): void {
    if (order.kind === 'anneal') Atomics.store(this.signals, HALT, 0);
    this.outcome = undefined;
    this.unanswered++;
    this.port.postMessage(order);
  }

  isFree(): boolean {
    for (let received; (received = receiveMessageOnPort(this.port)) !== undefined; this.unanswered--) {
      const { outcome, error } = received.message as Reply;
      if (error !== undefined) throw this.fail(error);
      this.outcome = outcome;
    }
    return this.unanswered === 0;
  }

  /** Waits until every order is answered, and returns the last one's outcome. Undefined if `givesUp` comes first. */
  wait(givesUp: () => boolean): Outcome | undefined {
    let pulse = -1;
    let heardAt = 0;
    for (;;) {
      const replies = Atomics.load(this.signals, REPLIES);
      if (this.isFree()) return this.outcome;
      if (givesUp()) return undefined;
      if (pulse !== Atomics.load(this.signals, PULSE)) [pulse, heardAt] = [Atomics.load(this.signals, PULSE), clock()];
      if (clock() - heardAt > SILENCE_MS) throw this.fail('it stopped answering');
      Atomics.wait(this.signals, REPLIES, replies, 5);
    }
  }

  halt(): void {
    Atomics.store(this.signals, HALT, 1);
  }

  release(): void {
    this.halt();
    this.send({ kind: 'release' });
    warm.push(this);
  }

  private fail(cause: unknown): Error {
    this.isDead = true;
    return new Error('A search thread failed', { cause });
  }
}
