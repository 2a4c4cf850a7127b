import { computed, signal, type ReadonlySignal } from '@preact/signals';
import type { PlanView, Route, Scene, Visit } from '../contract.js';
import { isDark } from '../shell/theme.js';
import { assignColours, PALETTES } from './colours.js';

/** A selected task stays selected wherever later plans put it. */
interface Selection {
  readonly vehicle?: number;
  readonly task?: number;
}

/** The plan on show, and what is selected in it. All panels read this, which is what keeps them in step. */
export class Board {
  readonly selection = signal<Selection>({});
  /** Rises each time that the map is asked to show the selection. */
  readonly zoomRequests = signal(0);

  /** By vehicle. */
  readonly routes = computed(() => new Map(this.plan.value.routes.map((route) => [route.vehicle, route])));
  /** By task. */
  readonly places = computed(() => {
    const places = new Map<number, { readonly route: Route; readonly visit: Visit }>();
    for (const route of this.plan.value.routes) {
      for (const visit of route.visits) if (visit.task !== undefined) places.set(visit.task, { route, visit });
    }
    return places;
  });
  readonly leftOut = computed(() =>
    this.plan.value.leftOut.filter(({ task }) => this.scene.tasks[task].kind !== 'loading'),
  );

  readonly selectedTask = computed(() => this.selection.value.task);
  readonly selectedRoute = computed(() => {
    const { vehicle, task } = this.selection.value;
    const chosen = this.routes.value.get(vehicle ?? -1);
    // An alternate stop may be on several routes.
    if (task === undefined || chosen?.visits.some((visit) => visit.task === task)) return chosen;
    return this.places.value.get(task)?.route;
  });

  private earlierColours = new Map<number, number>();
  private readonly colours = computed(
    () => (this.earlierColours = assignColours(this.scene, this.plan.value.routes, this.earlierColours)),
  );

  constructor(
    readonly scene: Scene,
    readonly plan: ReadonlySignal<PlanView>,
    readonly pins: ReadonlySignal<ReadonlySet<number>>,
  ) {}

  select(selection: Selection): void {
    this.selection.value = selection;
  }

  zoomToSelection(): void {
    this.zoomRequests.value++;
  }

  colourOf(route: Route): string {
    return this.colourOfTrip(route, 0);
  }

  /** The trips of the selected route, or of the only one, differ in colour. Its first has the route's own. */
  colourOfTrip(route: Route, trip: number): string {
    const isInFocus = route === this.selectedRoute.value || this.plan.value.routes.length === 1;
    const palette = PALETTES[isDark.value ? 'dark' : 'light'];
    return palette[((this.colours.value.get(route.vehicle) ?? 0) + (isInFocus ? trip : 0)) % palette.length];
  }

  nameOf({ vehicle }: Route): string {
    return this.scene.vehicles[vehicle].name;
  }
}
