import { MAX_ROWS, sizeError, textCell, type Cell, type Grid, type GridRow } from '../grid.js';
import { damageError, unpackedError, type Archive, type Attributes } from './archive.js';
import { numberCell, type Style } from './styles.js';

const REFERENCE = /^([A-Z]{1,3})(\d+)$/;
const NEVER_CALCULATED = 'holds a formula that was never calculated; open the file in a spreadsheet and save it';

/** What the sheets of one workbook have in common. */
export interface Shared {
  readonly strings: readonly (Cell | undefined)[];
  readonly styles: readonly Style[];
  readonly isFrom1904: boolean;
  /** How many more may be read. */
  readonly budget: { cells: number; characters: number };
}

/** Gathers a string from its runs, less any guide to their pronunciation. */
export class RichText {
  private text = '';

  add(element: string, text: string, parent: string | undefined): void {
    if (element === 't' && parent !== 'rPh') this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.replaceAll(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}

export async function readWorksheet(archive: Archive, path: string, name: string, shared: Shared): Promise<Grid> {
  const reader = new WorksheetReader(name, shared);
  await archive.walk(path, reader);
  return { name, rows: [...reader.rows.values()] };
}

class WorksheetReader {
  readonly rows = new Map<number, GridRow>();
  private row: GridRow = { number: 0, cells: new Map() };
  private column = -1;
  private attributes: Attributes = {};
  private value: string | undefined;
  private hasFormula = false;
  private readonly inline = new RichText();

  constructor(
    private readonly name: string,
    private readonly shared: Shared,
  ) {}

  open(element: string, attributes: Attributes): void {
    if (element === 'row') {
      const isHidden = attributes.hidden === '1' || attributes.hidden === 'true';
      this.row = { number: Number(attributes.r) || this.row.number + 1, cells: new Map(), isHidden };
      this.column = -1;
    } else if (element === 'c') {
      this.column = attributes.r === undefined ? this.column + 1 : this.locate(attributes.r).column;
      [this.attributes, this.value, this.hasFormula] = [attributes, undefined, false];
    } else if (element === 'mergeCell') {
      this.fillDown(attributes.ref ?? '');
    }
  }

  close(element: string, text: string, parent: string | undefined): void {
    this.inline.add(element, text, parent);
    if (element === 'v') this.value = text;
    else if (element === 'is') this.value = this.inline.take();
    else if (element === 'f') this.hasFormula = true;
    else if (element === 'c') this.put(this.row, this.column, this.cell());
    else if (element === 'row' && this.row.cells.size > 0) this.keepRow();
  }

  private keepRow(): void {
    if (this.rows.has(this.row.number)) throw damageError(this.name, `it has two rows ${this.row.number}`);
    if (this.rows.set(this.row.number, this.row).size > MAX_ROWS) throw sizeError(this.name);
  }

  private cell(): Cell | undefined {
    const { value = '', attributes, shared } = this;
    const { t: type = 'n', s: style = '0' } = attributes;
    const isEmptyText = this.value === '' && type === 'str';
    if (value === '') return this.hasFormula && !isEmptyText ? { text: '=', fault: NEVER_CALCULATED } : undefined;
    if (type === 'e') return { text: value, fault: `holds the error ${value.slice(0, 20)}` };
    if (type === 'b') return { text: value === '0' ? 'FALSE' : 'TRUE' };
    if (type !== 's' && type !== 'n') return textCell(value);
    const number = Number(value);
    if (type === 's' ? !(number in shared.strings) : !Number.isFinite(number)) {
      throw damageError(this.name, `a cell of row ${this.row.number} holds no value of its type`);
    }
    if (type === 's') return shared.strings[number];
    return numberCell(number, shared.styles[Number(style)], shared.isFrom1904);
  }

  /** A cell that is merged over several rows speaks for them all, though only the first holds its value. */
  private fillDown(range: string): void {
    const [first, last = first] = range.split(':').map((reference) => this.locate(reference));
    const cell = this.rows.get(first.row)?.cells.get(first.column);
    for (let number = first.row + 1; cell && number <= last.row; number++) {
      this.put(this.rows.get(number), first.column, cell);
    }
  }

  private put(row: GridRow | undefined, column: number, cell: Cell | undefined): void {
    if (cell === undefined) return;
    const { budget } = this.shared;
    if (--budget.cells < 0) throw sizeError(this.name);
    // A string that many cells share is small in the file, but not in what is made of them.
    if ((budget.characters -= cell.text.length) < 0) throw unpackedError(this.name);
    row?.cells.set(column, cell);
  }

  private locate(reference: string): { row: number; column: number } {
    const [, letters, row] = REFERENCE.exec(reference.toUpperCase()) ?? [];
    if (letters === undefined) throw damageError(this.name, `a cell near row ${this.row.number} has no valid address`);
    const column = letters.split('').reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
    return { row: Number(row), column };
  }
}
