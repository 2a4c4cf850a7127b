import { defer, EMPTY, from, mergeMap, type Observable } from 'rxjs';
import { sharedFloats } from '../../engine/shared.js';
import type { Position } from '../geometry.js';
import type { Cells } from '../source.js';
import { AT_ONCE, type OsrmClient, type Reply } from './client.js';

type Grid = readonly (readonly (number | null)[])[];

interface TableReply extends Reply {
  readonly durations?: Grid;
  readonly distances?: Grid;
  /** Each with how far its road is from it. */
  readonly sources?: readonly { readonly distance?: number }[];
  readonly destinations?: readonly { readonly distance?: number }[];
}

/** Some of the table's rows and columns. */
interface Block {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

/** One table from OSRM, asked for a block at a time. */
export class OsrmTable implements Cells {
  readonly seconds: Float32Array;
  readonly metres: Float32Array;
  /** For each position: how far the road is. */
  readonly offRoad = new Map<Position, number>();

  constructor(
    private readonly client: OsrmClient,
    private readonly sources: readonly Position[],
    private readonly destinations: readonly Position[],
    /** The most positions in one request. It shrinks if the server refuses that many. */
    private size: number,
  ) {
    this.seconds = sharedFloats(sources.length * destinations.length).fill(Infinity);
    this.metres = sharedFloats(sources.length * destinations.length).fill(Infinity);
  }

  fill(): Observable<never> {
    return this.fillBlock({ rows: [...this.sources.keys()], columns: [...this.destinations.keys()] }, AT_ONCE);
  }

  private fillBlock(block: Block, atOnce: number): Observable<never> {
    return defer(() => {
      const sources = block.rows.map((row) => this.sources[row]);
      const destinations = block.columns.map((column) => this.destinations[column]);
      const positions = [...new Set([...sources, ...destinations])];
      // With one position OSRM has nothing to measure, and refuses.
      if (positions.length === 1) positions.push(positions[0]);
      if (sources.length * destinations.length === 0) return EMPTY;
      if (positions.length > this.size)
        return from(this.split(block)).pipe(mergeMap((it) => this.fillBlock(it, 1), atOnce));

      const places = (list: readonly Position[]): string => list.map((it) => positions.indexOf(it)).join(';');
      const query = `sources=${places(sources)}&destinations=${places(destinations)}&annotations=duration,distance`;
      return this.client.get('table', positions, query).pipe(
        mergeMap((reply: TableReply) => {
          if (reply.code === 'TooBig' && positions.length > 2) {
            this.size = Math.min(this.size, Math.ceil(positions.length / 2));
            return this.fillBlock(block, atOnce);
          }
          if (reply.code === 'Ok') this.store(block, reply);
          else if (reply.code !== 'NoTable') throw this.client.refusal(reply);
          return EMPTY;
        }),
      );
    });
  }

  /** Into squares, unless one side is short and leaves room for more of the other. */
  private split({ rows, columns }: Block): Block[] {
    const height = Math.min(rows.length, Math.max(this.size >> 1, this.size - columns.length));
    return chunks(rows, height).flatMap((some) =>
      chunks(columns, this.size - height).map((others) => ({ rows: some, columns: others })),
    );
  }

  private store({ rows, columns }: Block, reply: TableReply): void {
    for (const [name, cells] of [['durations', this.seconds] as const, ['distances', this.metres] as const]) {
      rows.forEach((row, i) => {
        columns.forEach((column, j) => {
          const value: unknown = reply[name]?.[i]?.[j];
          if (value === null) return;
          if (typeof value !== 'number') throw this.client.failure(`its table has no number at ${name}[${i}][${j}]`);
          // Two positions on one spot can come out a hair below zero.
          cells[row * this.destinations.length + column] = Math.max(0, value);
        });
      });
    }
    rows.forEach((row, i) => this.offRoad.set(this.sources[row], reply.sources?.[i]?.distance ?? 0));
    columns.forEach((column, j) => this.offRoad.set(this.destinations[column], reply.destinations?.[j]?.distance ?? 0));
  }
}

function chunks(items: readonly number[], size: number): number[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}
