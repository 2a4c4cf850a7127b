import { groupByKey } from '../../base/typed-arrays.js';
import { readField } from '../../engine/hubs.js';
import type { HubLabels } from '../../engine/problem.js';
import { sharedFloats } from '../../engine/shared.js';
import type { Cells } from '../source.js';
import { METRES, SECONDS } from '../weight.js';

/** Every source against every destination. Undefined if `isOver` comes first. */
export function fillTable(labels: HubLabels, isOver: () => boolean): Cells | undefined {
  const [rows, columns] = [labels.outward.start.length - 1, labels.inward.start.length - 1];
  const cells = { seconds: sharedFloats(rows * columns), metres: sharedFloats(rows * columns) };
  const buckets = new Buckets(labels);
  const row = new Float64Array(columns);
  for (let source = 0; source < rows; source++) {
    if (isOver()) return undefined;
    buckets.fill(row, source);
    store(row, cells, source * columns);
  }
  return cells;
}

function store(row: Float64Array, { seconds, metres }: Cells, at: number): void {
  // The weight of no path is Infinity, and its fields come out as NaN.
  for (let column = 0; column < row.length; column++) {
    seconds[at + column] = readField(row[column], SECONDS);
    metres[at + column] = readField(row[column], METRES);
  }
}

/** The inward labels turned round: for each hub, the destinations that have it. */
class Buckets {
  private readonly start: Int32Array;
  private readonly column: Int32Array;
  private readonly weight: Float64Array;

  constructor(private readonly labels: HubLabels) {
    const { inward, hubCount } = labels;
    const { start, items } = groupByKey(inward.hub, hubCount);
    const owner = new Int32Array(items.length);
    for (let column = 0; column + 1 < inward.start.length; column++) {
      owner.fill(column, inward.start[column], inward.start[column + 1]);
    }
    this.start = start;
    this.column = new Int32Array(items.length);
    this.weight = new Float64Array(items.length);
    for (let i = 0; i < items.length; i++) {
      this.column[i] = owner[items[i]];
      this.weight[i] = inward.weight[items[i]];
    }
  }

  fill(row: Float64Array, source: number): void {
    const { start, column, weight } = this;
    const { outward } = this.labels;
    row.fill(Infinity);
    for (let entry = outward.start[source]; entry < outward.start[source + 1]; entry++) {
      const base = outward.weight[entry];
      for (let i = start[outward.hub[entry]], end = start[outward.hub[entry] + 1]; i < end; i++) {
        const sum = base + weight[i];
        if (sum < row[column[i]]) row[column[i]] = sum;
      }
    }
  }
}
