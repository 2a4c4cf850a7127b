// Tiny inputs on one straight road, where a leg of 1 takes a second and is ten metres long.

const NOON = Date.UTC(2030, 4, 6, 12);

/** So many seconds after noon. */
export const time = (seconds: number) => new Date(NOON + 1000 * seconds).toISOString().replace('.000', '');
export const between = (from: number, to: number) => [time(from), time(to)];

type Placed = Record<string, number | [number, object]>;

export interface Road {
  /** By id: a position, and any other fields. */
  stops: Placed;
  alternates?: Placed;
  /** By id. Each leaves 0 at noon and ends at its last stop, unless it has another `from` or a `to`. */
  vehicles?: Record<string, { from?: number; to?: number; [field: string]: unknown }>;
  /** Makes the `duration_matrix` from the plain one. */
  durations?: (matrix: number[][]) => unknown;
  [field: string]: unknown;
}

const location = (x: number) => ({ lon: 7, lat: 51 + x / 1e4 });

function listed(placed: Placed) {
  return Object.entries(placed).map(([id, entry]) => {
    const [x, fields] = Array.isArray(entry) ? entry : [entry];
    return { x, stop: { id, location: location(x), ...fields } };
  });
}

/** `decoys` are further stops that no vehicle can serve, and that cost nothing to leave out. */
export function road({ stops, alternates = {}, vehicles = { v: {} }, durations, ...others }: Road, decoys = 0) {
  const decoy: Placed[string] = [9000, { compatibility_attributes: ['wings'], unplanned_penalty: 0 }];
  const own = listed({ ...stops, ...Object.fromEntries(Array.from({ length: decoys }, (_, n) => [`z${n}`, decoy])) });
  const spare = listed(alternates);
  const ends = Object.values(vehicles).flatMap(({ from = 0, to = 0 }) => [from, to]);
  const slots = [...[...own, ...spare].map(({ x }) => x), ...ends];
  const matrix = slots.map((a) => slots.map((b) => Math.abs(a - b)));
  return {
    stops: own.map(({ stop }) => stop),
    ...(spare.length > 0 && { alternate_stops: spare.map(({ stop }) => stop) }),
    vehicles: Object.entries(vehicles).map(([id, { from = 0, to, ...fields }]) => ({
      id,
      start_time: time(0),
      start_location: location(from),
      ...(to !== undefined && { end_location: location(to) }),
      ...fields,
    })),
    duration_matrix: durations?.(matrix) ?? matrix,
    distance_matrix: scaled(matrix, 10),
    ...others,
  };
}

export function scaled(matrix: number[][], factor: number) {
  return matrix.map((row) => row.map((cell) => cell * factor));
}
