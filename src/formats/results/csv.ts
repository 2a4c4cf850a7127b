import type { Itinerary } from './itinerary.js';
import { spreadsheetCsv } from './spreadsheet.js';
import { stopColumns, stopRows } from './stop-table.js';

/** A row for each stop, and then for each that is left out. */
export function itineraryCsv(itinerary: Itinerary): string {
  const rows = stopRows(itinerary);
  const columns = stopColumns(itinerary, rows);
  return spreadsheetCsv([
    columns.map(({ title }) => title),
    ...rows.map((row) => columns.map(({ value }) => value(row))),
  ]);
}
