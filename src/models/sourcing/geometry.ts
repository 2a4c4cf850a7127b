import { defaultIfEmpty, EMPTY, map, type Observable } from 'rxjs';
import type { Model, SolutionResponse } from '../../gen/dray/sourcing/v1/sourcing.js';
import type { Leg, RoadSource, Tracer } from '../../roads/source.js';
import { counted } from '../wording.js';
import type { Compiled } from './compile.js';
import { sharePieces } from './pieces.js';

export type Drawn = Pick<SolutionResponse, 'geometrySequence' | 'routes' | 'warnings'>;

/** Draws the arcs that a plan uses: on the roads, or else straight. */
export class Draughtsman {
  private readonly tracer: Tracer | undefined;

  constructor(
    private readonly model: Model,
    private readonly compiled: Compiled,
    roads: RoadSource | undefined,
  ) {
    this.tracer = roads?.tracer({ profile: roads.profiles[0], positions: model.nodes.map(({ geocode }) => geocode) });
  }

  /** Whether a plan can be drawn without holding up the stream. */
  get isImmediate(): boolean {
    return this.tracer?.isImmediate ?? true;
  }

  drawingMs(amounts: Float64Array): number {
    // These legs cross a region, and take several times as long as those of a route.
    return this.tracer?.drawingMs(4 * this.legsOf(amounts).length) ?? 0;
  }

  draw(amounts: Float64Array, isOver: () => boolean): Observable<Drawn> {
    const { tracer, model } = this;
    const legs = this.legsOf(amounts);
    const finish = (): Drawn => {
      const shapes = legs.map((leg) => tracer?.shape(leg));
      const { pieces, routes } = sharePieces(
        legs.map(({ from, to }, i) =>
          shapes[i]?.length ? shapes[i] : [model.nodes[from].geocode, model.nodes[to].geocode],
        ),
      );
      const undrawn = tracer ? shapes.filter((shape) => shape === undefined).length : 0;
      return {
        geometrySequence: pieces.map((piece) => ({
          x: piece.map(({ longitude }) => longitude),
          y: piece.map(({ latitude }) => latitude),
        })),
        routes: legs.map(({ from, to }, i) => ({
          fromId: model.nodes[from].id,
          toId: model.nodes[to].id,
          geometrySequence: routes[i],
        })),
        warnings:
          undrawn > 0
            ? [
                `routes has a straight line for ${counted(undrawn, 'path')}: ${tracer!.failure ?? 'there was no time to draw them'}`,
              ]
            : [],
      };
    };
    const drawing =
      tracer?.draw(
        legs.map(({ from, to }) => [from, to]),
        isOver,
      ) ?? EMPTY;
    return drawing.pipe(defaultIfEmpty(undefined), map(finish));
  }

  private legsOf(amounts: Float64Array): Leg[] {
    const used = this.compiled.flows.filter((_, column) => amounts[column] > 0);
    return [...new Map(used.map(({ arc: { from, to } }) => [`${from} ${to}`, { from, to }])).values()];
  }
}
