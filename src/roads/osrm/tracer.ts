import { catchError, concat, EMPTY, from, mergeMap, takeUntil, type Observable } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import type { Position } from '../geometry.js';
import { keyOf, legsOf, type Leg, type Tracer } from '../source.js';
import { AT_ONCE, whenOver, type OsrmClient, type Reply } from './client.js';

const QUERY = 'steps=true&geometries=geojson&overview=false&continue_straight=false';
const LEGS_PER_REQUEST = 24;
/** Besides the wait for the reply: the server's work on a leg, and reading its steps. */
const LEG_MS = 0.6;
/** Round trips for connecting anew, and for one more try. */
const SPARE_WAVES = 3;

interface RouteReply extends Reply {
  /** Each with how far its road is from it. */
  readonly waypoints?: readonly { readonly distance?: number }[];
  readonly routes?: readonly {
    readonly legs?: readonly {
      readonly steps?: readonly { readonly geometry?: { readonly coordinates?: unknown } }[];
    }[];
  }[];
}

/** Draws legs with OSRM's route service. A plan is worth having without its shapes, so a failure only leaves them out. */
export class OsrmTracer implements Tracer {
  readonly isImmediate = false;
  failure?: string;
  private readonly shapes = new Map<string, readonly Position[]>();

  constructor(
    private readonly client: OsrmClient,
    private readonly positions: readonly (Position | undefined)[],
    private readonly maxSnapMetres: number,
  ) {}

  drawingMs(legs: number): number {
    const { quickestMs } = this.client;
    // A short route does not fill its request.
    const waves = SPARE_WAVES + legs / (LEGS_PER_REQUEST / 4) / AT_ONCE;
    return legs * LEG_MS + waves * (quickestMs < Infinity ? quickestMs : 0);
  }

  draw(routes: readonly (readonly number[])[], isOver: () => boolean): Observable<never> {
    return from(routes.flatMap((route) => this.stretchesOf(route))).pipe(
      mergeMap((stretch) => this.drawStretch(stretch), AT_ONCE),
      // A server that has failed every try of one request is not asked for the rest.
      catchError((error: unknown) => {
        if (!(error instanceof DrayError)) throw error;
        this.failure = error.message;
        return EMPTY;
      }),
      takeUntil(whenOver(isOver)),
    );
  }

  shape(leg: Leg): readonly Position[] | undefined {
    return this.needsRoad(leg) ? this.shapes.get(keyOf(leg)) : [];
  }

  private needsRoad({ from, to }: Leg): boolean {
    return from !== to && this.positions[from] !== undefined && this.positions[to] !== undefined;
  }

  /** Runs of legs that follow one another, and are few enough for one request. */
  private stretchesOf(route: readonly number[]): Leg[][] {
    const stretches: Leg[][] = [];
    for (const leg of legsOf(route).filter((it) => this.needsRoad(it))) {
      const last = stretches.at(-1);
      if (last?.at(-1)?.to === leg.from && last.length < LEGS_PER_REQUEST) last.push(leg);
      else stretches.push([leg]);
    }
    return stretches;
  }

  private drawStretch(legs: readonly Leg[]): Observable<never> {
    const positions = [legs[0].from, ...legs.map(({ to }) => to)].flatMap((site) => this.positions[site] ?? []);
    return this.client.get('route', positions, QUERY).pipe(
      mergeMap((reply: RouteReply) => {
        if (reply.code === 'Ok') legs.forEach((leg, i) => this.store(leg, reply, i));
        else if (!['NoRoute', 'NoSegment', 'TooBig'].includes(reply.code))
          this.failure = this.client.refusal(reply).message;
        else if (legs.length === 1) this.shapes.set(keyOf(legs[0]), []);
        else
          return concat(
            this.drawStretch(legs.slice(0, legs.length >> 1)),
            this.drawStretch(legs.slice(legs.length >> 1)),
          );
        return EMPTY;
      }),
    );
  }

  private store(leg: Leg, { routes, waypoints }: RouteReply, index: number): void {
    if ([index, index + 1].some((end) => (waypoints?.[end]?.distance ?? 0) > this.maxSnapMetres)) {
      return void this.shapes.set(keyOf(leg), []);
    }
    const steps = routes?.[0]?.legs?.[index]?.steps;
    const pairs = Array.isArray(steps) ? steps.flatMap((step) => step?.geometry?.coordinates) : [];
    if (pairs.length === 0 || !pairs.every(isPair)) return;
    // Each step begins where the last one ended.
    const distinct = pairs.filter((pair, i) => i === 0 || pair.join() !== pairs[i - 1].join());
    const shape = distinct.map(([longitude, latitude]) => ({ longitude, latitude }));
    this.shapes.set(keyOf(leg), shape.length > 1 ? shape : [shape[0], shape[0]]);
  }
}

function isPair(value: unknown): value is [number, number] {
  return Array.isArray(value) && Number.isFinite(value[0]) && Number.isFinite(value[1]);
}
