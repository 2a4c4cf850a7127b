import { remembered } from '../../base/memo.js';
import { indexSegments } from '../build/index-segments.js';
import { findMainPart } from '../build/main-part.js';
import { metresAlong, TICKS_PER_DEGREE, type Points, type Position } from '../geometry.js';
import { packNames } from '../names.js';
import { reverseOf, segmentOf, type Arcs } from '../network.js';
import { METRES, weightOf } from '../weight.js';
import { StreetMap } from './street-map.js';

/** A street that a request brings along. Streets meet where their ends are at the same position. */
export interface DrawnStreet {
  readonly name: string;
  /** Two or more. */
  readonly positions: readonly Position[];
  /** Absent, it is as long as it is drawn. */
  readonly metres: number | undefined;
  readonly seconds: number;
  readonly isOneWay: boolean;
}

/** Every turn is allowed. Undefined if no street can be driven and come back to. */
export function mapOfDrawnStreets(streets: readonly DrawnStreet[]): StreetMap | undefined {
  const positions = streets.flatMap((street) => street.positions);
  const points: Points = {
    x: Int32Array.from(positions, ({ longitude }) => Math.round(longitude * TICKS_PER_DEGREE)),
    y: Int32Array.from(positions, ({ latitude }) => Math.round(latitude * TICKS_PER_DEGREE)),
  };
  const pointStart = new Int32Array(streets.length + 1);
  streets.forEach((street, i) => (pointStart[i + 1] = pointStart[i] + street.positions.length));
  const [firstPoint, lastPoint] = [pointStart.slice(0, -1), pointStart.slice(1).map((point) => point - 1)];
  const weights = Float64Array.from({ length: 2 * streets.length }, (_, edge) => {
    const segment = segmentOf(edge);
    const {
      metres = metresAlong(points, firstPoint[segment], lastPoint[segment]),
      seconds,
      isOneWay,
    } = streets[segment];
    return isOneWay && edge & 1 ? Infinity : weightOf(seconds, Math.max(METRES.worth, metres));
  });
  const turns = turnsOf(weights, (edge) => {
    const point = (edge & 1 ? lastPoint : firstPoint)[segmentOf(edge)];
    return `${points.x[point]} ${points.y[point]}`;
  });
  const isMain = findMainPart(turns);
  const indexed = Int32Array.from(streets.keys()).filter((segment) => isMain[2 * segment] === 1);
  if (indexed.length === 0) return undefined;
  const network = {
    firstPoint,
    lastPoint,
    edgeWeight: weights.map((weight, edge) => (isMain[edge] === 1 ? weight : Infinity)),
    copiedEdge: new Int32Array(0),
    turns,
    index: indexSegments(points, { firstPoint, lastPoint }, indexed),
    indexed,
    isShunned: new Uint8Array(streets.length),
  };
  const names = streets.map(({ name }) => name);
  return new StreetMap(points, network, packNames(names, pointStart), true);
}

/** `tailOf` names the junction that an edge leaves. */
function turnsOf(weights: Float64Array, tailOf: (edge: number) => string): Arcs {
  const leaving = new Map<string, number[]>();
  weights.forEach((weight, edge) => weight < Infinity && remembered(leaving, tailOf(edge), () => []).push(edge));
  const exits = Array.from(
    weights,
    (weight, edge) => (weight < Infinity && leaving.get(tailOf(reverseOf(edge)))) || [],
  );
  const start = new Int32Array(weights.length + 1);
  exits.forEach(({ length }, edge) => (start[edge + 1] = start[edge] + length));
  const weight = Float64Array.from(exits.flatMap((list, edge) => list.map(() => weights[edge])));
  return { start, other: Int32Array.from(exits.flat()), weight };
}
