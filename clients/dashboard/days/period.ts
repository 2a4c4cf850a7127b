import { batch, computed, signal, type ReadonlySignal } from '@preact/signals';
import type { FrontierPoint, PlanView, Scene } from '../contract.js';
import { Board } from '../plan/board.js';

/** Which point of a frontier is on show, and which of its days. */
export class Period {
  readonly calendar: NonNullable<Scene['calendar']>;
  /** The point that the user picked. Until then it is the cheapest, whichever that has become. */
  private readonly picked = signal<FrontierPoint>();
  private readonly pickedDay = signal<number>();
  /** The evaluation of `point`, or of the one before while that is on its way. */
  readonly evaluation = signal<PlanView>();

  readonly frontier = computed(() => this.search.value.frontier!);
  /** A picked point that the search has since beaten gives way to the nearest in balance. */
  readonly point = computed(() => {
    const [picked, frontier] = [this.picked.value, this.frontier.value];
    const gap = ({ balance }: FrontierPoint): number => (picked ? Math.abs(balance - picked.balance) : 0);
    return frontier.reduce((nearest, it) => (gap(it) < gap(nearest) ? it : nearest));
  });
  /** All its days. Only a search finds out why a stop is left out. */
  readonly whole = computed((): PlanView => {
    const { leftOut, warnings } = this.search.value;
    const plan = this.evaluation.value ?? this.search.value;
    const reasonsOf = new Map(leftOut.map(({ task, reasons }) => [task, reasons]));
    return {
      ...plan,
      warnings,
      leftOut: plan.leftOut.map(({ task }) => ({ task, reasons: reasonsOf.get(task) ?? [] })),
    };
  });
  /** Those of the selected stop. */
  readonly daysOfSelection = computed((): number[] => {
    const task = this.board.selectedTask.value;
    const routes =
      task === undefined ? [] : this.whole.value.routes.filter(({ visits }) => visits.some((it) => it.task === task));
    return routes.map(({ day }) => day!);
  });
  /** Selecting a stop that is not served on the picked day goes to its first. */
  readonly day = computed((): number => {
    const [picked, own] = [this.pickedDay.value ?? this.whole.value.routes.at(0)?.day ?? 0, this.daysOfSelection.value];
    return own.length === 0 || own.includes(picked) ? picked : own[0];
  });
  /** Of that day. */
  readonly board: Board;

  constructor(
    readonly scene: Scene,
    private readonly search: ReadonlySignal<PlanView>,
  ) {
    this.calendar = scene.calendar!;
    const ofDay = computed(() => ({
      ...this.whole.value,
      routes: this.whole.value.routes.filter(({ day }) => day === this.day.value),
    }));
    this.board = new Board(scene, ofDay, signal(new Set()));
  }

  pick(point: FrontierPoint): void {
    this.picked.value = point === this.frontier.value[0] ? undefined : point;
  }

  /** The selected stop stays selected if it is served then, and no vehicle is asked for. */
  showDay(day: number, vehicle?: number): void {
    const { board } = this;
    const keepsStop = vehicle === undefined && this.daysOfSelection.value.includes(day);
    batch(() => {
      board.select({
        vehicle: vehicle ?? board.selection.value.vehicle,
        task: keepsStop ? board.selectedTask.value : undefined,
      });
      this.pickedDay.value = day;
    });
  }
}
