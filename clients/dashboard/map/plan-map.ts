import { computed } from '@preact/signals';
import { divIcon, latLngBounds, marker, type LeafletMouseEvent } from 'leaflet';
import type { Editor } from '../edit/editor.js';
import type { Board } from '../plan/board.js';
import { isDark } from '../shell/theme.js';
import { BaseMap, type Background } from './base-map.js';
import { CanvasLayer } from './canvas-layer.js';
import { Drawing, type Leg, type Spot } from './drawing.js';
import { PlanPainter } from './paint-plan.js';

/** In pixels. */
const REACH = { stop: 11, leg: 6, drop: 40 };

/** Keeps a Leaflet map in step with a board. */
export class PlanMap extends BaseMap {
  private readonly drawing = computed(() => new Drawing(this.board.scene, this.spots, this.board.plan.value));
  private isDragging = false;

  constructor(
    element: HTMLElement,
    private readonly board: Board,
    background: Background,
    editor: Editor | undefined,
  ) {
    super(element, board.scene);
    this.showAll();
    this.addBackground(background);
    const layer = new CanvasLayer(this.map, (context, viewport) =>
      new PlanPainter(context, viewport, board, this.drawing.value).paint(),
    );
    this.map.on('click', (event) => this.click(event));
    this.map.on('mousemove', (event) => this.isDragging || this.hover(event));
    this.whenever([board.plan, board.selection, board.pins, isDark], () => layer.repaint());
    this.whenever([board.selection], () => this.reveal());
    this.whenever([board.zoomRequests], () => this.zoomToSelection());
    if (editor) this.addHandle(editor);
  }

  showAll(): void {
    const { dots, depots } = this.drawing.peek();
    const planned = [...dots, ...depots];
    // One view serves all the days of a calendar.
    this.fit(
      planned.length > 0 && !this.board.scene.calendar ? planned : this.spots.filter((spot) => spot !== undefined),
    );
  }

  /** Lets the selected stop be dragged onto any leg. */
  private addHandle(editor: Editor): void {
    const { board } = this;
    const handle = marker([0, 0], {
      icon: divIcon({ className: 'handle', iconSize: [28, 28] }),
      draggable: true,
      keyboard: false,
      autoPan: true,
      bubblingMouseEvents: true,
    });
    const target = (): Leg | undefined => {
      const task = board.selectedTask.value!;
      const [isFree, own] = [editor.isFree(task), board.selectedRoute.value];
      const mayTake = ({ route, after }: Leg): boolean => after !== task && (isFree || route === own);
      return this.drawing.value.legAt(this.spotOf(handle.getLatLng()), this.inWorld(REACH.drop), mayTake);
    };
    const place = (): void => {
      const task = board.selectedTask.value;
      const dot = this.drawing.value.dots.find((it) => it.task === task);
      if (dot && editor.isOpen.value && !board.scene.tasks[dot.task].hold)
        handle.setLatLng(this.latLngOf(dot)).addTo(this.map);
      else handle.remove();
    };
    handle.on('drag', () => {
      this.isDragging = true;
      const leg = target();
      const after = leg?.after === undefined ? undefined : board.scene.tasks[leg.after];
      const note = !leg ? '' : !after ? 'first' : after.kind === 'loading' ? 'after loading' : `after ${after.name}`;
      const { x, y } = this.map.latLngToContainerPoint(handle.getLatLng());
      this.hint.value = { x, y, title: leg ? board.nameOf(leg.route) : 'Drop it on a route', note };
    });
    handle.on('dragend', () => {
      const leg = target();
      [this.isDragging, this.hint.value] = [false, undefined];
      if (leg) void editor.move(board.selectedTask.value!, { vehicle: leg.route.vehicle, after: leg.after });
      place();
    });
    this.whenever([board.selection, board.plan, editor.isOpen], place);
  }

  private click({ latlng }: LeafletMouseEvent): void {
    const [spot, drawing] = [this.spotOf(latlng), this.drawing.value];
    const dots = drawing.dotsAt(spot, this.inWorld(REACH.stop));
    // Further clicks go through the stops that share the place.
    const dot = dots.at((dots.findIndex(({ task }) => task === this.board.selectedTask.value) + 1) % dots.length);
    const route = dot ? dot.route : drawing.legAt(spot, this.inWorld(REACH.leg))?.route;
    this.board.select({ vehicle: route?.vehicle, task: dot?.task });
  }

  private hover({ latlng, containerPoint: { x, y } }: LeafletMouseEvent): void {
    const [dot, ...others] = this.drawing.value.dotsAt(this.spotOf(latlng), this.inWorld(REACH.stop));
    this.map.getContainer().classList.toggle('pointing', dot !== undefined);
    this.hint.value = dot && {
      x,
      y,
      title: this.board.scene.tasks[dot.task].name + (others.length > 0 ? ` and ${others.length} more` : ''),
      note: dot.route ? `${this.board.nameOf(dot.route)}, stop ${dot.call!.number}` : 'left out',
    };
  }

  private selectedSpots(isWholeRoute: boolean): readonly Spot[] {
    const { board, drawing } = this;
    const own = isWholeRoute ? [] : drawing.value.dots.filter(({ task }) => task === board.selectedTask.value);
    return own.length > 0
      ? own
      : (drawing.value.routes.find(({ route }) => route === board.selectedRoute.value)?.dots ?? []);
  }

  /** Moves the map only if none of the selection is in sight. */
  private reveal(): void {
    const places = this.selectedSpots(false).map((spot) => this.latLngOf(spot));
    const sight = this.map.getBounds();
    if (places.length > 0 && !places.some((place) => sight.contains(place)))
      this.map.panTo(latLngBounds(places).getCenter());
  }

  private zoomToSelection(): void {
    const spots = this.selectedSpots(this.board.selectedRoute.value !== undefined);
    if (spots.length > 0) this.fit(spots);
  }
}
