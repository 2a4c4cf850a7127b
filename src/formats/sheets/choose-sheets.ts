import { DrayError } from '../../base/errors.js';
import { showValue } from '../../schema/trail.js';
import { fileError } from '../text.js';
import { readCsv } from './csv.js';
import { findHeader, isPlainlyNot, likelyRole } from './find-header.js';
import type { Grid } from './grid.js';
import { containerOf } from './signature.js';
import { simplify } from './units.js';
import type { Role } from './vocabulary.js';
import type { Worksheet } from './xlsx/workbook.js';

export interface InputFile {
  readonly bytes: Uint8Array;
  readonly name: string;
}

const SHEET_TITLES: Readonly<Record<Role, RegExp>> = {
  orders: /^(orders?|stops?|jobs?|deliveries|shipments?)$/,
  fleet: /^(fleet|vehicles?|vans?|trucks?)$/,
};

/** The grid that a file holds for a role: the file itself, or one sheet of a workbook, which may hold both roles. */
export async function gridOf({ bytes, name }: InputFile, role: Role, holdsBoth: boolean): Promise<Grid> {
  const container = containerOf(bytes);
  if (container === 'compound') {
    throw fileError(name, 'is an old Excel file (.xls), or has a password; save it as .xlsx with none, or as CSV');
  }
  const grid = container
    ? await chooseSheet(await (await import('./xlsx/workbook.js')).openWorkbook(bytes, name), name, role, holdsBoth)
    : readCsv(bytes, name, (rows) => findHeader(rows, role).score);
  if (!isPlainlyNot(grid.rows, role)) return grid;
  const [found, wanted] = role === 'orders' ? ['a fleet', 'the orders'] : ['orders', 'the fleet'];
  throw fileError(
    grid.name,
    `has the columns of ${found}, where ${wanted} should be; the orders come first, and the fleet after --fleet`,
  );
}

/** By its title, or failing that by its header. */
async function chooseSheet(sheets: readonly Worksheet[], name: string, role: Role, holdsBoth: boolean): Promise<Grid> {
  if (sheets.length === 1 && (role === 'orders' || !holdsBoth)) return sheets[0].read();
  const titled = (wanted: Role): Worksheet[] =>
    sheets.filter(({ title }) => SHEET_TITLES[wanted].test(simplify(title)));
  const exact = sheets.filter(({ title }) => simplify(title) === role);
  let fitting = exact.length > 0 ? exact : titled(role);
  if (fitting.length === 0) {
    const others = titled(role === 'orders' ? 'fleet' : 'orders');
    fitting = await sheetsLike(
      sheets.filter((sheet) => !others.includes(sheet)),
      role,
    );
  }
  if (fitting.length === 1) return fitting[0].read();

  const title = role === 'orders' ? '"Orders"' : '"Fleet"';
  const list = (some: readonly Worksheet[]): string =>
    some
      .slice(0, 10)
      .map((it) => showValue(it.title))
      .join(', ');
  const message =
    fitting.length > 1
      ? `has several sheets that could be the ${role}: ${list(fitting)}; call the right one ${title}`
      : `has no sheet for the ${role} among ${list(sheets) || 'those shown'}; call one ${title}${role === 'fleet' && holdsBoth ? ', or add --fleet FILE' : ''}`;
  throw new DrayError('invalid', [{ path: name, message }]);
}

/** Those whose headers are plainly of this role, or else those that would suit either. */
async function sheetsLike(sheets: readonly Worksheet[], role: Role): Promise<Worksheet[]> {
  const [plain, either]: Worksheet[][] = [[], []];
  for (const sheet of sheets) {
    const { rows } = await sheet.read();
    if (findHeader(rows, role).score < 3) continue;
    const likely = likelyRole(rows);
    if (likely === role) plain.push(sheet);
    else if (likely === undefined) either.push(sheet);
  }
  return plain.length > 0 ? plain : either;
}
