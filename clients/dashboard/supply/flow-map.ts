import type { LatLng, LeafletMouseEvent } from 'leaflet';
import { BaseMap, type Background } from '../map/base-map.js';
import { CanvasLayer } from '../map/canvas-layer.js';
import { isDark } from '../shell/theme.js';
import type { SupplyBoard } from './board.js';
import { FlowPainter } from './paint-flows.js';
import { nodeFacts } from './wording.js';

const REACH_PIXELS = 11;

/** Keeps a Leaflet map in step with a sourcing plan. */
export class FlowMap extends BaseMap {
  constructor(
    element: HTMLElement,
    private readonly board: SupplyBoard,
    background: Background,
  ) {
    super(element, board.scene);
    this.showAll();
    this.addBackground(background);
    const layer = new CanvasLayer(this.map, (context, viewport) =>
      new FlowPainter(context, viewport, board, this.spots).paint(),
    );
    this.map.on('click', ({ latlng }) => (board.selected.value = this.nodeAt(latlng)));
    this.map.on('mousemove', (event) => this.hover(event));
    this.whenever([board.streams, board.selected, isDark], () => layer.repaint());
    this.whenever([board.selected], () => this.reveal());
  }

  showAll(): void {
    this.fit(this.spots.filter((spot) => spot !== undefined));
  }

  private reveal(): void {
    const spot = this.spots[this.board.selected.value ?? -1];
    if (spot && !this.map.getBounds().contains(this.latLngOf(spot))) this.map.panTo(this.latLngOf(spot));
  }

  private hover({ latlng, containerPoint: { x, y } }: LeafletMouseEvent): void {
    const node = this.nodeAt(latlng);
    this.map.getContainer().classList.toggle('pointing', node !== undefined);
    this.hint.value =
      node === undefined
        ? undefined
        : { x, y, title: this.board.scene.sites[node].name, note: nodeFacts(this.board, node) };
  }

  /** Plants and warehouses lie on top. */
  private nodeAt(place: LatLng): number | undefined {
    const { x, y } = this.spotOf(place);
    const distanceTo = (node: number): number => Math.hypot(this.spots[node]!.x - x, this.spots[node]!.y - y);
    const nearest = (nodes: readonly number[]): number | undefined =>
      nodes
        .filter((node) => distanceTo(node) < this.inWorld(REACH_PIXELS))
        .sort((a, b) => distanceTo(a) - distanceTo(b))[0];
    return nearest(this.board.facilities) ?? nearest([...this.spots.keys()]);
  }
}
