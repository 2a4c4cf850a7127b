import { numberList } from '../../schema/lists.js';
import type { Legs, Rounding } from './instance.js';
import type { KeyedFile } from './keyed-file.js';
import type { Table } from './vrplib-table.js';

const STATED_ROUNDINGS = { CEIL_2D: 'up', FLOOR_2D: 'down', EXACT_2D: 'none' } as const;
const WEIGHT_TYPES = ['EUC_2D', 'CEIL_2D', 'FLOOR_2D', 'EXACT_2D', 'EXPLICIT'] as const;

/** Half of a symmetric matrix, as read row by row. One half by columns is the other half by rows. */
const TRIANGLES = {
  UPPER_ROW: { isLower: false, hasDiagonal: false },
  LOWER_ROW: { isLower: true, hasDiagonal: false },
  UPPER_DIAG_ROW: { isLower: false, hasDiagonal: true },
  LOWER_DIAG_ROW: { isLower: true, hasDiagonal: true },
  UPPER_COL: { isLower: true, hasDiagonal: false },
  LOWER_COL: { isLower: false, hasDiagonal: false },
  UPPER_DIAG_COL: { isLower: true, hasDiagonal: true },
  LOWER_DIAG_COL: { isLower: false, hasDiagonal: true },
} as const;
const MATRIX_FORMATS = ['FULL_MATRIX', ...(Object.keys(TRIANGLES) as (keyof typeof TRIANGLES)[])] as const;

export function readLegs(vrp: KeyedFile, nodes: Table, rounding: Rounding | undefined): Legs {
  const type = vrp.choice('EDGE_WEIGHT_TYPE', WEIGHT_TYPES);
  if (type === 'EXPLICIT') {
    const matrix = readMatrix(vrp, nodes.size);
    // The diagonal is never driven, and often holds a huge number to say so.
    for (let node = 0; node < nodes.size; node++) matrix[node * (nodes.size + 1)] = 0;
    return { matrix };
  }

  if (vrp.has('EDGE_WEIGHT_SECTION')) throw vrp.error('EDGE_WEIGHT_SECTION', 'needs EDGE_WEIGHT_TYPE : EXPLICIT');
  vrp.require('NODE_COORD_SECTION', type);
  const points = nodes.allRows('NODE_COORD_SECTION', ['x', 'y']).map((row) => row.values.slice(1));
  return { points, rounding: rounding ?? (type === 'EUC_2D' ? usualRounding(vrp, points) : STATED_ROUNDINGS[type]) };
}

/** Every family of instances writes EUC_2D, and each publishes its results under a rounding of its own. */
function usualRounding(vrp: KeyedFile, points: readonly (readonly number[])[]): Rounding {
  if (vrp.has('TIME_WINDOW_SECTION')) {
    return points.every((point) => point.every(Number.isInteger)) ? 'trunc1' : 'round3';
  }
  return vrp.has('CAPACITY_SECTION') ? 'none' : 'nearest';
}

function readMatrix(vrp: KeyedFile, size: number): number[] {
  vrp.require('EDGE_WEIGHT_SECTION', 'EXPLICIT');
  const format = vrp.choice('EDGE_WEIGHT_FORMAT', MATRIX_FORMATS);
  const reason = `a ${format} of ${size} nodes`;
  if (format === 'FULL_MATRIX') return vrp.amounts('EDGE_WEIGHT_SECTION', size * size, reason);

  const { isLower, hasDiagonal } = TRIANGLES[format];
  const gap = hasDiagonal ? 0 : 1;
  const values = vrp.amounts('EDGE_WEIGHT_SECTION', (size * (size + 1)) / 2 - gap * size, reason);
  const matrix = numberList(size * size);
  for (let i = 0; i < size * size; i++) matrix[i] = 0;
  let next = 0;
  for (let row = 0; row < size; row++) {
    const [first, last] = isLower ? [0, row - gap] : [row + gap, size - 1];
    for (let column = first; column <= last; column++) {
      matrix[row * size + column] = matrix[column * size + row] = values[next++];
    }
  }
  return matrix;
}
