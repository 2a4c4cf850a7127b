import { latLngBounds, point, svgOverlay, type Map as LeafletMap, type SVGOverlay } from 'leaflet';

/** How much more than the map is painted on each side, as a share of it, so that a drag shows no edge. */
const MARGIN = 0.2;

/** The part of the world that a canvas shows. A point (x, y) at zoom 0 is at pixel (x * scale - left, y * scale - top). */
export interface Viewport {
  readonly scale: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export type Painter = (context: CanvasRenderingContext2D, viewport: Viewport) => void;

/** One canvas for thousands of things. Leaflet moves and scales it during a gesture, and it is painted afresh after. */
export class CanvasLayer {
  private readonly canvas = document.createElement('canvas');
  private readonly overlay: SVGOverlay;
  private frame?: number;

  constructor(
    private readonly map: LeafletMap,
    private readonly paint: Painter,
  ) {
    // This overlay places any element, whatever its name says.
    this.overlay = svgOverlay(this.canvas as unknown as SVGElement, map.getBounds()).addTo(map);
    map.on('moveend resize', () => this.repaint());
    map.on('unload', () => cancelAnimationFrame(this.frame ?? 0));
  }

  /** At most once a frame. */
  repaint(): void {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.paintNow();
    });
  }

  private paintNow(): void {
    const { map, canvas } = this;
    const margin = map.getSize().multiplyBy(MARGIN).round();
    const corner = map.getPixelBounds().min!.subtract(margin);
    const { x: width, y: height } = map.getSize().add(margin.multiplyBy(2));
    this.overlay.setBounds(latLngBounds(map.unproject(corner), map.unproject(corner.add(point(width, height)))));
    // Sizing it clears it too.
    [canvas.width, canvas.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    const context = canvas.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineCap = context.lineJoin = 'round';
    this.paint(context, { scale: 2 ** map.getZoom(), left: corner.x, top: corner.y, width, height });
  }
}
