import { DrayError } from '../../../../base/errors.js';
import { checkJsonSyntax } from '../../../../base/json-syntax.js';
import { lineAndColumn } from '../../../../base/line-and-column.js';
import { enforceLimits, type Claim } from '../../../limits.js';
import type { ModelLimits } from '../../../model.js';
import { quote } from '../../../wording.js';
import { Scanner, type Extent } from './scanner.js';

const BYTE_ORDER_MARK = '\uFEFF';
const MATRIX_FIELDS = ['duration_matrix', 'distance_matrix', 'limits'];

/** Parses JSON that may have comments. Throws if it is malformed, or past a limit, which shows before it is built. */
export function parseInput(input: string, limits: ModelLimits): unknown {
  const text = input.startsWith(BYTE_ORDER_MARK) ? input.slice(1) : input;
  const scanner = new Scanner(text, limits.maxNesting);
  const json = scanner.plainJson();
  if (json === undefined) return refuse(text, limits);
  enforceLimits(limits, claimsOf(scanner.extents));
  try {
    return JSON.parse(json);
  } catch {
    return refuse(text, limits);
  }
}

function claimsOf(extents: ReadonlyMap<string, Extent>): Claim[] {
  const entries = (field: string): number => extents.get(field)?.entries ?? 0;
  const cells = MATRIX_FIELDS.map((field) => extents.get(field)?.cells ?? 0);
  const largest = MATRIX_FIELDS[cells.indexOf(Math.max(...cells))];
  return [
    { limit: 'maxTasks', path: 'stops', amount: entries('stops') },
    { limit: 'maxTasks', path: 'alternate_stops', amount: entries('alternate_stops') },
    { limit: 'maxVehicles', path: 'vehicles', amount: entries('vehicles') },
    { limit: 'maxMatrixCells', path: largest, amount: cells.reduce((sum, count) => sum + count) },
  ];
}

/** The slower parser says where and why. */
function refuse(text: string, { maxNesting }: ModelLimits): never {
  checkJsonSyntax(text, { maxNesting, allowsComments: true }, (offset, message, value, code = 'invalid') => {
    const path = `input:${lineAndColumn(text, offset)}`;
    return new DrayError(code, [{ path, message, ...(value !== undefined && { value: quote(value) }) }]);
  });
  throw new DrayError('invalid', [{ path: 'input', message: 'is not valid JSON' }]);
}
