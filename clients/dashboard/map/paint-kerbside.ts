import type { Route } from '../contract.js';
import type { Board } from '../plan/board.js';
import { ink } from '../shell/theme.js';
import type { Viewport } from './canvas-layer.js';
import type { Drawing, Leg } from './drawing.js';
import { trace, type Line } from './lines.js';

/** In pixels: a street shorter than this has no arrow, and no two arrows are nearer than the second. */
const ARROW = { shortestStreet: 26, apart: 22 };
const DASH = [3, 4];

/** Served streets are bold, lie to the side that they are driven on, and point their way. Empty driving is dashed. */
export class KerbsidePainter {
  private readonly width: number;
  private readonly offset: number;
  /** They are drawn last, or the other kerb's line would cut them in half. */
  private readonly arrowed: { readonly lines: readonly Line[]; readonly colour: string }[] = [];
  private readonly arrowCells = new Set<string>();

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly viewport: Viewport,
    private readonly board: Board,
  ) {
    this.width = Math.max(1.3, Math.min(3.5, 0.8 * (Math.log2(viewport.scale) - 11.5)));
    this.offset = (board.scene.kerbside!.drivingSide === 'left' ? -0.8 : 0.8) * this.width;
  }

  paint({ routes }: Drawing): void {
    const chosen = routes.find(({ route }) => route === this.board.selectedRoute.value);
    const others = routes.filter((it) => it !== chosen);
    for (const { route, legs } of chosen ? [] : others)
      this.emptyDriving(legs, this.board.colourOf(route), routes.length > 8 ? 0.3 : 0.7);
    for (const { route, legs } of others) this.served(route, legs, chosen ? 0.18 : 1);
    if (chosen) {
      this.emptyDriving(chosen.legs, ink('text'), 0.8);
      this.served(chosen.route, chosen.legs, 1);
    }
    for (const { lines, colour } of this.arrowed) {
      this.context.beginPath();
      for (const line of lines) this.arrow(line);
      Object.assign(this.context, { strokeStyle: ink('ground'), lineWidth: 2.5 }).stroke();
      Object.assign(this.context, { fillStyle: colour }).fill();
    }
  }

  private emptyDriving(legs: readonly Leg[], colour: string, alpha: number): void {
    const { context } = this;
    context.save();
    Object.assign(context, { strokeStyle: colour, lineWidth: 1, globalAlpha: alpha }).setLineDash(DASH);
    context.beginPath();
    for (const { line, trip } of legs) if (trip === undefined) trace(context, line, this.viewport);
    context.stroke();
    context.restore();
  }

  private served(route: Route, legs: readonly Leg[], alpha: number): void {
    const { context } = this;
    const passes = legs.filter(({ trip }) => trip !== undefined);
    for (const trip of new Set(passes.map((it) => it.trip!))) {
      const lines = passes.filter((it) => it.trip === trip).map(({ line }) => this.atKerb(line));
      const colour = this.board.colourOfTrip(route, trip);
      Object.assign(context, { strokeStyle: colour, lineWidth: this.width, globalAlpha: alpha });
      context.beginPath();
      for (const line of lines) trace(context, line, this.viewport);
      context.stroke();
      if (alpha === 1) this.arrowed.push({ lines, colour });
    }
    context.globalAlpha = 1;
  }

  private atKerb(line: Line): Line {
    const shift = this.offset / this.viewport.scale;
    return line.map((value, at) => {
      const [before, after] = [Math.max(0, (at & ~1) - 2), Math.min(line.length - 2, (at & ~1) + 2)];
      const [east, south] = [line[after] - line[before], line[after + 1] - line[before + 1]];
      return value + (shift * (at & 1 ? east : -south)) / (Math.hypot(east, south) || 1);
    });
  }

  /** Adds a head to the path, part of the way along the line, so that those of the two kerbs do not meet. */
  private arrow(line: Line): void {
    const { context, viewport } = this;
    const stepAt = (at: number): number =>
      viewport.scale * Math.hypot(line[at + 2] - line[at], line[at + 3] - line[at + 1]);
    let length = 0;
    for (let at = 0; at + 2 < line.length; at += 2) length += stepAt(at);
    if (length < ARROW.shortestStreet) return;
    let [at, left] = [0, 0.66 * length];
    for (; left > stepAt(at); at += 2) left -= stepAt(at);
    const [east, south] = [0, 1].map((axis) => (viewport.scale * (line[at + 2 + axis] - line[at + axis])) / stepAt(at));
    const x = line[at] * viewport.scale - viewport.left + left * east;
    const y = line[at + 1] * viewport.scale - viewport.top + left * south;
    const cell = `${Math.floor(x / ARROW.apart)} ${Math.floor(y / ARROW.apart)}`;
    if (x < 0 || y < 0 || x > viewport.width || y > viewport.height || this.arrowCells.has(cell)) return;
    this.arrowCells.add(cell);
    const size = 2.5 + this.width;
    context.moveTo(x + size * east, y + size * south);
    for (const side of [-0.85, 0.85])
      context.lineTo(x - size * (east + side * south), y - size * (south - side * east));
    context.closePath();
  }
}
