import { CsvError, parse } from 'csv-parse/sync';
import { decodeText, fileError, strayControlError } from '../text.js';
import { MAX_CELLS, MAX_ROWS, sizeError, textCell, type Cell, type Grid, type GridRow } from './grid.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's way to name the delimiter. It does not show the line, so that is not counted as a row. */
const SEP_LINE = /^"?sep=(.)"?[,;\t ]*\n/i;
/** How some programs keep Excel from dropping the zeros of 007. */
const TEXT_FORMULA = /^="([^"]*)"$/;
const SNIFFED_CHARACTERS = 32_768;

/** Unless the file names its delimiter, it is the one that makes the best header, as `rate` judges. */
export function readCsv(bytes: Uint8Array, name: string, rate: (rows: readonly GridRow[]) => number): Grid {
  const file = decodeText(bytes, name);
  if (file === undefined) throw strayControlError(bytes, name) ?? fileError(name, 'is neither CSV nor an .xlsx file');
  file.requireUnicode();
  if (/^\s*(<|\{|\[\s*\{)/.test(file.text)) {
    throw fileError(name, 'holds JSON, HTML or XML, where a sheet is expected; save that as CSV or .xlsx');
  }
  const [sepLine = '', named] = SEP_LINE.exec(file.text) ?? [];
  const text = file.text.slice(sepLine.length);
  const delimiter = named ?? bestDelimiter(text.trimStart().slice(0, SNIFFED_CHARACTERS), rate);
  return { name, rows: rowsOf(text, delimiter, name), delimiter };
}

function bestDelimiter(head: string, rate: (rows: readonly GridRow[]) => number): string {
  // Quotes may be left open where the head is cut off, and a header reads as well without them.
  const lines = head.replaceAll('"', '').split('\n');
  const ratings = DELIMITERS.map((delimiter) =>
    rate(lines.map((line, index) => toRow(line.split(delimiter), index + 1)).filter(({ cells }) => cells.size > 0)),
  );
  return DELIMITERS[ratings.indexOf(Math.max(...ratings))];
}

function rowsOf(text: string, delimiter: string, name: string): GridRow[] {
  const rows: GridRow[] = [];
  let [number, cells] = [0, 0];
  const keep = (record: string[]): null => {
    const row = toRow(record, ++number);
    if (row.cells.size > 0) rows.push(row);
    if (rows.length > MAX_ROWS || (cells += row.cells.size) > MAX_CELLS) throw sizeError(name);
    return null;
  };
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      ltrim: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record: keep,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is opened and never closed' : 'a quote is misplaced';
    throw fileError(`${name}, row ${number + 1}`, `${cause}; within quotes, write a quote as ""`);
  }
  return rows;
}

function toRow(record: readonly string[], number: number): GridRow {
  const cells = new Map<number, Cell>();
  record.forEach((text, index) => {
    const cell = textCell(text.replace(TEXT_FORMULA, '$1'));
    if (cell) cells.set(index, cell);
  });
  return { number, cells, width: record.length };
}
