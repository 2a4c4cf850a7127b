import { Session } from 'node:inspector/promises';

/** A worker that is held up in a system call cannot answer. */
const ANSWER_MS = 10_000;

/** Sends a command of the inspector's protocol to one thread. Undefined if the thread has ended. */
export type Post = (method: string, params?: object) => Promise<unknown>;

/** The inspector of this thread and of every worker, including those that start later. */
export class Inspectors {
  readonly threads = new Map<string, Post>();
  private readonly session = new Session();
  private readonly waiting = new Map<number, { sessionId: string; answer: (result?: unknown) => void }>();
  private readonly ended = new Set<string>();
  private lastId = 0;

  /** `prepare` is called once for each thread. */
  async connect(prepare: (post: Post) => Promise<unknown>): Promise<void> {
    const { session, threads, waiting } = this;
    const preparing: Promise<unknown>[] = [];
    const add = (name: string, post: Post): void => {
      threads.set(name, post);
      preparing.push(prepare(post));
    };
    session.connect();
    session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) =>
      add(`worker ${workerInfo.workerId}`, (method, params) => this.postToWorker(sessionId, method, params)),
    );
    session.on('NodeWorker.receivedMessageFromWorker', ({ params }) => {
      const { id, result } = JSON.parse(params.message);
      waiting.get(id)?.answer(result);
    });
    session.on('NodeWorker.detachedFromWorker', ({ params }) => {
      this.ended.add(params.sessionId);
      for (const { sessionId, answer } of waiting.values()) if (sessionId === params.sessionId) answer();
    });
    add('main thread', (method, params) => session.post(method, params));
    await session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
    await Promise.all(preparing);
  }

  disconnect(): void {
    this.session.disconnect();
    for (const { answer } of this.waiting.values()) answer();
  }

  private async postToWorker(sessionId: string, method: string, params?: object): Promise<unknown> {
    if (this.ended.has(sessionId)) return undefined;
    const id = ++this.lastId;
    let timer: NodeJS.Timeout | undefined;
    const result = await new Promise((answer) => {
      timer = setTimeout(answer, ANSWER_MS);
      this.waiting.set(id, { sessionId, answer });
      const message = JSON.stringify({ id, method, params });
      this.session.post('NodeWorker.sendMessageToWorker', { sessionId, message }).catch(() => answer(undefined));
    });
    clearTimeout(timer);
    this.waiting.delete(id);
    return result;
  }
}
