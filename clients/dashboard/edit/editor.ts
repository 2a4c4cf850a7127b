import { computed, signal } from '@preact/signals';
import type { PlanView, Revision, Scene } from '../contract.js';
import { post } from '../server/api.js';
import type { RunFeed } from '../server/run-feed.js';
import { recall, remember } from '../shell/storage.js';
import type { Attempt } from '../widgets/attempt.js';
import { moveTask, routesOf, unitOf, type Destination } from './move.js';
import { revise } from './revise.js';

/** How things stand after a change. Without a plan, that is still the run's own. */
interface Step {
  readonly plan?: PlanView;
  readonly pins: ReadonlySet<number>;
}

/** A user's changes to the plan of a run that has ended. The run itself stays as it is. */
export class Editor {
  private readonly steps = signal<readonly Step[]>([]);
  readonly original = computed(() => this.feed.plan.value!);
  readonly plan = computed(() => this.steps.value.at(-1)?.plan ?? this.original.value);
  readonly pins = computed(() => this.steps.value.at(-1)?.pins ?? new Set(this.scene.pins));
  readonly hasChanges = computed(() => this.steps.value.length > 0);
  readonly hasMoves = computed(() => this.steps.value.at(-1)?.plan !== undefined);
  /** Whether the search is over, so that the plan can be changed. */
  readonly isOpen = computed(() => this.feed.hasEnded.value);

  constructor(
    private readonly feed: RunFeed,
    readonly scene: Scene,
    readonly attempt: Attempt,
  ) {}

  /** Whether it may leave its vehicle. */
  isFree(task: number): boolean {
    return unitOf(this.scene, task).every((it) => !this.scene.tasks[it].hold);
  }

  move(task: number, destination: Destination | undefined): Promise<void> {
    const routes = moveTask(this.scene, routesOf(this.plan.value), task, destination);
    const freed = destination ? [] : unitOf(this.scene, task);
    return this.evaluate({ routes, pins: [...this.pins.value].filter((it) => !freed.includes(it)) });
  }

  togglePin(task: number): void {
    const pins = new Set(this.pins.value);
    if (!pins.delete(task)) pins.add(task);
    this.keep([...this.steps.value, { ...this.steps.value.at(-1), pins }]);
  }

  undo(): void {
    this.keep(this.steps.value.slice(0, -1));
  }

  discard(): void {
    this.keep([]);
  }

  submit(seconds?: number): Promise<void> {
    return this.attempt.run(async () => {
      await revise(this.feed.runId, this.revision(), seconds);
      remember('sessionStorage', this.storedName, undefined);
    });
  }

  /** Brings back the changes that were made before a reload. */
  async restore(): Promise<void> {
    const stored = recall('sessionStorage', this.storedName);
    if (stored !== undefined) await this.evaluate(JSON.parse(stored) as Revision);
  }

  private evaluate(revision: Revision): Promise<void> {
    return this.attempt.run(async () => {
      const plan = await post<PlanView>(`runs/${this.feed.runId}/evaluate`, JSON.stringify(revision));
      // Only a search finds out why a stop is left out.
      const reasonsOf = new Map(this.original.value.leftOut.map(({ task, reasons }) => [task, reasons]));
      const leftOut = plan.leftOut.map(({ task }) => ({
        task,
        reasons: reasonsOf.get(task) ?? ['you took it off its route'],
      }));
      this.keep([...this.steps.value, { plan: { ...plan, leftOut }, pins: new Set(revision.pins) }]);
    });
  }

  private keep(steps: readonly Step[]): void {
    this.steps.value = steps;
    remember('sessionStorage', this.storedName, steps.length > 0 ? JSON.stringify(this.revision()) : undefined);
  }

  private revision(): Revision {
    return { routes: routesOf(this.plan.value), pins: [...this.pins.value] };
  }

  private get storedName(): string {
    return `changes.${this.feed.runId}`;
  }
}
