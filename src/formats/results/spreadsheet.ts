import { stringify } from 'csv-stringify/sync';

/** What a spreadsheet would run as a formula, even after blanks, or in the wide forms of East Asia. */
const FORMULA_START = /^(?=[\t\r]|\s*[=+\-@＝＋－＠])/;
/** Where the list separator is a semicolon, Excel starts a cell after one, whatever quotes stand about it. */
const FORMULA_WITHIN = /(?<=[;\n\r])(?= *"?[=+\-@])/g;

/** CSV in which text stays text. The byte-order mark tells Excel that it is UTF-8. */
export function spreadsheetCsv(rows: unknown[][]): string {
  return stringify(rows, {
    bom: true,
    record_delimiter: 'windows',
    quoted_match: /[;\t\n\r]/,
    cast: { string: (text) => text.replace(FORMULA_START, "'").replaceAll(FORMULA_WITHIN, "'") },
  });
}
