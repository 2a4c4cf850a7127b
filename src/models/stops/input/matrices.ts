import { fitsFloat, type Place } from '../../place.js';
import { counted, figure } from '../../wording.js';
import type { Matrix, Point } from '../model.js';
import type { StopsOptions } from '../options.js';
import type { Cast } from './cast.js';
import { nonNegative, refuse, type Reader } from './fields/values.js';

/** Reads the matrices of one input. */
export class Matrices {
  private readonly size: number;
  /** By row of the input: the model's. */
  private readonly rows: Int32Array;

  constructor(
    private readonly cast: Cast,
    private readonly checks: StopsOptions['model']['validate']['enable'],
  ) {
    const { stops, vehicles, stopsAsListed, isColumnar } = cast;
    this.size = stops.entries.length + 2 * vehicles.entries.length;
    this.rows = new Int32Array(this.size).map((_, row) => row);
    if (!isColumnar) return;
    const positions = new Map(stops.entries.map((entry, position) => [entry, position]));
    this.rows.set(stopsAsListed.map((entry) => positions.get(entry)!));
  }

  /** Of any quantity. */
  readonly measure: Reader<Matrix> = (raw, place) => {
    if (!this.isSquare(raw, place)) return undefined;
    const { size, rows } = this;
    const values = new Float64Array(new SharedArrayBuffer(size * size * Float64Array.BYTES_PER_ELEMENT));
    const faults = new CellFaults(place);
    for (let from = 0; from < size; from++) {
      const [row, start] = [raw[from], rows[from] * size];
      for (let to = 0; to < size; to++) {
        const cell = row[to];
        if (typeof cell === 'number' && cell >= 0 && fitsFloat(cell)) values[start + rows[to]] = cell;
        else faults.add(from, to, (where) => nonNegative(cell, where));
      }
    }
    return faults.close() ? undefined : { size, values };
  };

  /** Of distances or durations, to which the optional checks apply. */
  readonly travel: Reader<Matrix> = (raw, place) => {
    const matrix = this.measure(raw, place);
    if (matrix && this.checks.matrix) this.checkSense(raw as number[][], new CellFaults(place));
    return matrix;
  };

  private isSquare(raw: unknown, place: Place): raw is unknown[][] {
    const { size, cast } = this;
    if (!Array.isArray(raw)) return refuse(raw, place, 'a list of rows') ?? false;
    const [stops, vehicles] = [cast.stops.entries.length, cast.vehicles.entries.length];
    const reason = `for ${counted(stops, 'stop')}, and then the start and end of ${counted(vehicles, 'vehicle')}`;
    if (raw.length !== size) {
      place.error(`must have ${size} rows, ${reason}, but has ${raw.length}`);
      return false;
    }
    const isWhole = raw.map((row, index) => {
      if (!Array.isArray(row)) return refuse(row, place.item(index), `a list of ${size} numbers`);
      return (
        row.length === size || place.item(index).error(`must have ${size} cells, ${reason}, but has ${row.length}`)
      );
    });
    return isWhole.every(Boolean);
  }

  /** The cells of a start or an end without a location are never used. */
  private checkSense(cells: readonly number[][], faults: CellFaults): void {
    const points: (Point | undefined)[] = [
      ...this.cast.stopsAsListed.map(({ draft }) => draft.location?.value),
      ...this.cast.vehicles.entries.flatMap(({ draft }) => [draft.start_location?.value, draft.end_location?.value]),
    ];
    const tolerance = this.checks.matrix_asymmetry_tolerance;
    points.forEach((a, from) => {
      points.forEach((b, to) => {
        if (!a || !b) return;
        const [there, back] = [cells[from][to], cells[to][from]];
        if (there === 0 && (a.lon !== b.lon || a.lat !== b.lat)) {
          faults.add(from, to, (where) => where.error('must not be 0 between different places'));
        } else if (from < to && 200 * Math.abs(there - back) > tolerance * (there + back)) {
          const message = `must be within ${figure(tolerance)}% of the opposite cell, which is ${figure(back)}`;
          faults.add(from, to, (where) => where.error(message, there));
        }
      });
    });
    faults.close();
  }
}

/** Words only the first few of what may be millions. */
class CellFaults {
  private count = 0;

  constructor(private readonly matrix: Place) {}

  add(from: number, to: number, report: (cell: Place) => void): void {
    if (this.count++ < this.matrix.review.errors.mostPerField) report(this.matrix.item(from).item(to));
  }

  /** Whether there were any. */
  close(): boolean {
    const { errors } = this.matrix.review;
    errors.addUnlisted(this.matrix.item(0).item(0).path, this.count - errors.mostPerField);
    return this.count > 0;
  }
}
