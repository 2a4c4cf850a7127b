import { stringify } from 'csv-stringify/sync';
import type { Itinerary } from './itinerary.js';
import { stopColumns, stopRows } from './stop-table.js';

/** What a spreadsheet would run as a formula, even after blanks, or in the wide forms of East Asia. */
const FORMULA_START = /^(?=[\t\r]|\s*[=+\-@＝＋－＠])/;
/** Where the list separator is a semicolon, Excel starts a cell after one, whatever quotes stand about it. */
const FORMULA_WITHIN = /(?<=[;\n\r])(?= *"?[=+\-@])/g;

/** A row for each stop, and then for each that is left out. The byte-order mark tells Excel that it is UTF-8. */
export function itineraryCsv(itinerary: Itinerary): string {
  const rows = stopRows(itinerary);
  const columns = stopColumns(itinerary, rows);
  return stringify([columns.map(({ title }) => title), ...rows.map((row) => columns.map(({ value }) => value(row)))], {
    bom: true,
    record_delimiter: 'windows',
    quoted_match: /[;\t\n\r]/,
    cast: { string: (text) => text.replace(FORMULA_START, "'").replaceAll(FORMULA_WITHIN, "'") },
  });
}
