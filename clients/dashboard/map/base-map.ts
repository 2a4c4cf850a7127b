import { effect, signal, untracked } from '@preact/signals';
import { control, latLngBounds, map, point, tileLayer, type LatLng, type Map as LeafletMap } from 'leaflet';
import type { Scene, Tiles } from '../contract.js';
import { isDark } from '../shell/theme.js';
import { CanvasLayer } from './canvas-layer.js';
import { spotsOf, type Spot } from './drawing.js';
import { crsOf } from './lines.js';
import { paintStreets, type StreetSource } from './streets.js';

const CLOSEST_FIT = { globe: 16, plane: 20 };

export interface Background {
  readonly tiles?: Tiles;
  readonly streets?: StreetSource;
}

/** Words beside the pointer. */
export interface Hint {
  readonly x: number;
  readonly y: number;
  readonly title: string;
  readonly note: string;
}

/** A Leaflet map of a scene, with nothing on it yet. */
export abstract class BaseMap {
  readonly hint = signal<Hint>();
  readonly map: LeafletMap;
  /** By site. */
  protected readonly spots: readonly (Spot | undefined)[];
  private readonly disposers: (() => void)[] = [];

  constructor(
    element: HTMLElement,
    private readonly scene: Scene,
  ) {
    const zooms = scene.ground === 'globe' ? { minZoom: 1, maxZoom: 19 } : { minZoom: -40, maxZoom: 40 };
    this.spots = spotsOf(scene);
    this.map = map(element, {
      crs: crsOf(scene),
      ...zooms,
      zoomSnap: 0.25,
      zoomControl: false,
      attributionControl: false,
    });
    this.map.on('mouseout movestart', () => (this.hint.value = undefined));
    const resizing = new ResizeObserver(() => this.map.invalidateSize());
    resizing.observe(element);
    this.disposers.push(() => resizing.disconnect());
  }

  abstract showAll(): void;

  dispose(): void {
    for (const dispose of this.disposers) dispose();
    this.map.remove();
  }

  protected addBackground({ tiles, streets }: Background): void {
    if (this.scene.ground !== 'globe') return;
    control
      .scale({ imperial: this.scene.distanceUnit === 'mi', metric: this.scene.distanceUnit !== 'mi' })
      .addTo(this.map);
    if (tiles) tileLayer(tiles.url, { maxZoom: 19 }).addTo(this.map);
    if (!streets) return;
    const layer: CanvasLayer = new CanvasLayer(this.map, (context, viewport) =>
      paintStreets(
        context,
        viewport,
        streets(viewport, () => layer.repaint()),
      ),
    );
    this.whenever([isDark], () => layer.repaint());
  }

  protected fit(spots: readonly Spot[]): void {
    const { ground } = this.scene;
    const maxZoom = ground === 'globe' ? CLOSEST_FIT.globe : CLOSEST_FIT.plane;
    this.map.fitBounds(latLngBounds(spots.map((spot) => this.latLngOf(spot))), {
      padding: [24, 24],
      maxZoom,
      animate: false,
    });
  }

  protected whenever(sources: readonly { readonly value: unknown }[], react: () => void): void {
    this.disposers.push(
      effect(() => {
        // Reading a signal subscribes to it.
        sources.forEach(({ value }) => value);
        untracked(react);
      }),
    );
  }

  protected spotOf(place: LatLng): Spot {
    return this.map.project(place, 0);
  }

  protected latLngOf({ x, y }: Spot): LatLng {
    return this.map.unproject(point(x, y), 0);
  }

  protected inWorld(pixels: number): number {
    return pixels / 2 ** this.map.getZoom();
  }
}
