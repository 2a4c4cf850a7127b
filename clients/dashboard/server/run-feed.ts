import { signal } from '@preact/signals';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import type { CostPoint, Fault, PlanView, RunEvents, RunSummary, Scene } from '../contract.js';
import { ApiError, call } from './api.js';

const RETRY_MS = { first: 250, longest: 4000 };
/** The server says something every 15 s, so a longer silence is a connection that has died unnoticed. */
const SILENCE_MS = 40_000;

/** What is known of one run. It keeps up with the server, through any loss of the connection. */
export class RunFeed {
  readonly run = signal<RunSummary>();
  readonly scene = signal<Scene>();
  readonly plan = signal<PlanView>();
  readonly curve = signal<readonly CostPoint[]>([]);
  readonly faults = signal<readonly Fault[]>();
  /** Once true, the plan is the last. */
  readonly hasEnded = signal(false);
  readonly isCutOff = signal(false);
  private isClosed = false;
  private connection = new AbortController();

  constructor(readonly runId: string) {}

  async follow(): Promise<void> {
    for (let pause = RETRY_MS.first; !this.isClosed; pause = Math.min(2 * pause, RETRY_MS.longest)) {
      try {
        await this.listen(() => (pause = RETRY_MS.first));
      } catch (error) {
        if (error instanceof ApiError && !error.mayPass) {
          this.faults.value = error.faults;
          this.hasEnded.value = true;
        }
      }
      this.isCutOff.value = !this.hasEnded.value;
      if (this.hasEnded.value) return;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }

  close(): void {
    this.isClosed = true;
    this.connection.abort();
  }

  private async listen(onPlan: () => void): Promise<void> {
    const connection = (this.connection = new AbortController());
    let watchdog: number | undefined;
    const renew = (): void => {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => connection.abort(), SILENCE_MS);
    };
    try {
      renew();
      const { body } = await call(`runs/${this.runId}/events`, { signal: connection.signal });
      this.isCutOff.value = false;
      const events = body!
        .pipeThrough(new TextDecoderStream())
        .pipeThrough(new EventSourceParserStream({ onComment: renew }))
        .getReader();
      for (let next = await events.read(); !next.done; next = await events.read()) {
        renew();
        const name = next.value.event as keyof RunEvents;
        if (name === 'plan') onPlan();
        this.receivers[name](JSON.parse(next.value.data) as never);
      }
    } finally {
      clearTimeout(watchdog);
    }
  }

  private readonly receivers: { readonly [Name in keyof RunEvents]: (data: RunEvents[Name]) => unknown } = {
    run: (run) => (this.run.value = run),
    // A second copy would lose the selection and the map's position.
    scene: (scene) => (this.scene.value ??= scene),
    curve: (curve) => (this.curve.value = curve),
    plan: (plan) => (this.plan.value = plan),
    problem: (faults) => (this.faults.value = faults),
    end: () => (this.hasEnded.value = true),
  };
}
