import type { Board } from '../plan/board.js';
import { ink } from '../shell/theme.js';
import type { Viewport } from './canvas-layer.js';
import type { Dot, Drawing, Leg, Spot } from './drawing.js';
import { trace } from './lines.js';
import { KerbsidePainter } from './paint-kerbside.js';

/** By the most stops in sight: the radius of a stop and the width of a leg. */
const SIZES = [
  { most: 80, radius: 5, width: 2.5 },
  { most: 500, radius: 3.5, width: 2 },
  { most: 2000, radius: 2.5, width: 1.5 },
  { most: Infinity, radius: 1.7, width: 1 },
];
const NUMBER_RADIUS = 9;
/** With more routes than this, their legs to and from the depots are faint, or they would hide all else. */
const MOST_BOLD_STEMS = 8;

export class PlanPainter {
  private readonly size: (typeof SIZES)[number];
  private readonly inks = { ground: ink('ground'), text: ink('text'), alarm: ink('alarm'), onColour: ink('on-colour') };

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly viewport: Viewport,
    private readonly board: Board,
    private readonly drawing: Drawing,
  ) {
    const count = this.inSight(drawing.dots).length;
    this.size = SIZES.find(({ most }) => count <= most)!;
  }

  paint(): void {
    const { board, drawing, size, inks } = this;
    if (board.scene.kerbside) this.paintKerbside();
    else this.paintRoutes();
    const numbered = board.scene.kerbside ? undefined : board.selectedRoute.value;
    const ringOf = ({ route }: Dot): number => (route && route === numbered ? NUMBER_RADIUS + 2 : size.radius + 3);
    for (const dot of this.inSight(drawing.dots)) {
      if (isTroubled(dot)) this.ring(dot, ringOf(dot), inks.alarm, 2);
      if (board.pins.value.has(dot.task)) this.pin(dot, ringOf(dot));
      if (dot.task === board.selectedTask.value) this.ring(dot, ringOf(dot) + 3, inks.text, 2.5);
    }
    for (const depot of drawing.depots) this.square(depot);
  }

  /** Stops would hide the streets, so they show only from close by. */
  private paintKerbside(): void {
    const { board, drawing, size } = this;
    const chosen = board.selectedRoute.value;
    new KerbsidePainter(this.context, this.viewport, board).paint(drawing);
    for (const { route, dots } of size.most < Infinity ? drawing.routes : []) {
      this.discs(dots, 0.6 * size.radius, this.inks.text, chosen && route !== chosen ? 0.15 : 0.7);
    }
    this.crosses(drawing.leftOut);
  }

  private paintRoutes(): void {
    const { board, drawing, size, inks } = this;
    const chosen = drawing.routes.find(({ route }) => route === board.selectedRoute.value);
    const others = drawing.routes.filter((it) => it !== chosen);
    const strength = chosen ? 0.3 : 1;
    const stemStrength =
      drawing.routes.length > MOST_BOLD_STEMS ? Math.max(0.08, 1.2 / Math.sqrt(drawing.routes.length)) : 0.8;
    for (const { route, legs } of others) {
      this.stroke(
        legs.filter(({ isStem }) => isStem),
        board.colourOf(route),
        size.width * 0.75,
        strength * stemStrength,
      );
    }
    for (const { route, legs, dots } of others) {
      this.stroke(
        legs.filter(({ isStem }) => !isStem),
        board.colourOf(route),
        size.width,
        strength * 0.9,
      );
      this.discs(dots, size.radius, board.colourOf(route), chosen ? 0.45 : 1);
    }
    this.crosses(drawing.leftOut);
    if (chosen) {
      this.stroke(chosen.legs, inks.ground, size.width + 4, 0.9);
      this.stroke(chosen.legs, board.colourOf(chosen.route), size.width + 1, 1);
      this.numbers(chosen.dots, board.colourOf(chosen.route));
    }
  }

  private stroke(legs: readonly Leg[], colour: string, width: number, alpha: number): void {
    const { context } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
    context.beginPath();
    for (const { line } of legs) trace(context, line, this.viewport);
    context.stroke();
    context.globalAlpha = 1;
  }

  private discs(spots: readonly Spot[], radius: number, colour: string, alpha = 1): void {
    const { context } = this;
    Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
    context.beginPath();
    for (const [x, y] of this.inSight(spots).map((spot) => this.pixelOf(spot))) {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    context.fill();
    context.globalAlpha = 1;
  }

  /** Each stop's number on its route, where there is room for it. */
  private numbers(dots: readonly Dot[], colour: string): void {
    const { context, inks } = this;
    this.discs(dots, this.size.radius + 1, colour);
    Object.assign(context, { font: '600 10px system-ui, sans-serif', textAlign: 'center', textBaseline: 'middle' });
    const taken: (readonly [number, number])[] = [];
    const urgency = (dot: Dot): number => (dot.task === this.board.selectedTask.value ? 2 : Number(isTroubled(dot)));
    for (const dot of this.inSight(dots).sort((a, b) => urgency(b) - urgency(a))) {
      const [x, y] = this.pixelOf(dot);
      if (taken.some((other) => Math.hypot(other[0] - x, other[1] - y) < 2 * NUMBER_RADIUS)) continue;
      taken.push([x, y]);
      this.discs([dot], NUMBER_RADIUS + 1, inks.ground);
      this.discs([dot], NUMBER_RADIUS, colour);
      context.fillStyle = inks.onColour;
      context.fillText(String(dot.call!.number), x, y + 0.5, 2 * NUMBER_RADIUS - 2);
    }
  }

  private crosses(spots: readonly Spot[]): void {
    const { context, inks } = this;
    const arm = this.size.radius + 1;
    context.beginPath();
    for (const [x, y] of this.inSight(spots).map((spot) => this.pixelOf(spot))) {
      for (const slope of [-1, 1]) {
        context.moveTo(x - arm, y - slope * arm);
        context.lineTo(x + arm, y + slope * arm);
      }
    }
    Object.assign(context, { strokeStyle: inks.ground, lineWidth: this.size.width + 3 }).stroke();
    Object.assign(context, { strokeStyle: inks.alarm, lineWidth: this.size.width + 0.5 }).stroke();
  }

  private ring(spot: Spot, radius: number, colour: string, width: number): void {
    const { context } = this;
    context.beginPath();
    context.arc(...this.pixelOf(spot), radius, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: colour, lineWidth: width }).stroke();
  }

  private pin(spot: Spot, radius: number): void {
    const { context, inks } = this;
    const [x, y] = this.pixelOf(spot);
    const [near, far] = [0.6 * radius, 0.6 * radius + 8];
    context.beginPath();
    context.moveTo(x + near, y - near);
    context.lineTo(x + far, y - far);
    Object.assign(context, { strokeStyle: inks.text, lineWidth: 2 }).stroke();
    context.beginPath();
    context.arc(x + far, y - far, 4, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: inks.text }).fill();
  }

  private square(spot: Spot): void {
    const { context, inks } = this;
    const [x, y] = this.pixelOf(spot);
    const half = this.drawing.depots.length > 20 ? 3 : 6;
    Object.assign(context, { fillStyle: inks.ground }).fillRect(x - half - 2, y - half - 2, 2 * half + 4, 2 * half + 4);
    Object.assign(context, { fillStyle: inks.text }).fillRect(x - half, y - half, 2 * half, 2 * half);
  }

  private pixelOf({ x, y }: Spot): [number, number] {
    const { scale, left, top } = this.viewport;
    return [x * scale - left, y * scale - top];
  }

  private inSight<Item extends Spot>(spots: readonly Item[]): Item[] {
    const { width, height } = this.viewport;
    return spots.filter((spot) => {
      const [x, y] = this.pixelOf(spot);
      return x >= 0 && y >= 0 && x <= width && y <= height;
    });
  }
}

function isTroubled({ call }: Dot): boolean {
  return Boolean(call?.visit.late || call?.visit.faults?.length);
}
