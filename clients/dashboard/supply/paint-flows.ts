import { SHAPE_DEGREES, unpack } from '../contract.js';
import type { Viewport } from '../map/canvas-layer.js';
import type { Spot } from '../map/drawing.js';
import { crsOf, project, trace } from '../map/lines.js';
import { ink } from '../shell/theme.js';
import type { Stream, SupplyBoard } from './board.js';

/** In pixels. A flow's width goes by the root of its amount. */
const WIDTH = { least: 0.6, most: 9 };
const FACILITY_RADIUS = 7;
/** With more customers than this, their dots are smaller. */
const FEW_CUSTOMERS = 300;

/** Flows are in the colour of their source. Plants are triangles and warehouses squares, hollow when idle. */
export class FlowPainter {
  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly viewport: Viewport,
    private readonly board: SupplyBoard,
    private readonly spots: readonly (Spot | undefined)[],
  ) {}

  paint(): void {
    const { board, context } = this;
    const [streams, selected] = [board.streams.value, board.selected.value];
    const isFaint = ({ from, to }: Stream): boolean => selected !== undefined && from !== selected && to !== selected;
    for (const stream of streams.filter(isFaint)) this.flow(stream, streams[0].amount, 0.12);
    for (const stream of streams.filter((it) => !isFaint(it))) this.flow(stream, streams[0].amount, 0.7);
    context.globalAlpha = 1;
    const { roles } = board.scene.network!;
    const radius = roles.length > FEW_CUSTOMERS ? 1.8 : 3.5;
    roles.forEach((role, node) => role === 'customer' && this.customer(node, radius));
    for (const node of board.facilities) this.facility(node);
    const ringOf = (node: number): number => (roles[node] === 'customer' ? radius : FACILITY_RADIUS + 2) + 3;
    board.supply.value.nodes.forEach(({ penalty }, node) => penalty > 0 && this.ring(node, ringOf(node), ink('alarm')));
    if (selected !== undefined) this.ring(selected, ringOf(selected) + 3, ink('text'));
  }

  private flow({ from, to, amount, shape }: Stream, largest: number, alpha: number): void {
    const { context, board } = this;
    const [a, b] = [this.spots[from]!, this.spots[to]!];
    const road = shape ? project(crsOf(board.scene), unpack(shape, SHAPE_DEGREES)) : [];
    const lineWidth = Math.max(WIDTH.least, WIDTH.most * Math.sqrt(amount / largest));
    Object.assign(context, { strokeStyle: board.colourOf(from), lineWidth, globalAlpha: alpha }).beginPath();
    trace(context, Float64Array.from([a.x, a.y, ...road, b.x, b.y]), this.viewport);
    context.stroke();
  }

  private customer(node: number, radius: number): void {
    const { context, board } = this;
    const main = board.traffic.value[node].inward.at(0);
    context.beginPath();
    context.arc(...this.pixelOf(node), radius, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: main ? board.colourOf(main.from) : ink('quiet') }).fill();
  }

  private facility(node: number): void {
    const { context, board } = this;
    const [x, y] = this.pixelOf(node);
    const isIdle = board.isIdle(node);
    const size = isIdle ? 0.7 * FACILITY_RADIUS : FACILITY_RADIUS;
    const corners =
      board.scene.network!.roles[node] === 'plant'
        ? [
            [0, -1.4],
            [1.3, 0.9],
            [-1.3, 0.9],
          ]
        : [
            [-1, -1],
            [1, -1],
            [1, 1],
            [-1, 1],
          ];
    context.beginPath();
    for (const [east, south] of corners) context.lineTo(x + size * east, y + size * south);
    context.closePath();
    Object.assign(context, { fillStyle: isIdle ? ink('ground') : board.colourOf(node) }).fill();
    Object.assign(context, { strokeStyle: ink(isIdle ? 'quiet' : 'text'), lineWidth: 1.5 }).stroke();
  }

  private ring(node: number, radius: number, colour: string): void {
    const { context } = this;
    context.beginPath();
    context.arc(...this.pixelOf(node), radius, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: colour, lineWidth: 2 }).stroke();
  }

  private pixelOf(node: number): [number, number] {
    const { scale, left, top } = this.viewport;
    return [this.spots[node]!.x * scale - left, this.spots[node]!.y * scale - top];
  }
}
