import type { KeyedFile } from './keyed-file.js';
import type { Row } from './rows.js';

/** The sections of a VRPLIB file that have a row for each node, or for each vehicle. Both are numbered from 1. */
export class Table {
  constructor(
    private readonly vrp: KeyedFile,
    private readonly subject: 'node' | 'vehicle',
    readonly size: number,
  ) {}

  /** A section's rows, by position. They may come in any order, but none twice. */
  someRows(section: string): Map<number, Row> {
    const rows = new Map<number, Row>();
    for (const row of this.vrp.rows(section)) {
      const position = row.wholeNumber(0, `the ${this.subject}`, 1, this.size) - 1;
      const earlier = rows.get(position);
      if (earlier) throw row.error(`${this.subject} ${position + 1} was already given on line ${earlier.line.number}`);
      rows.set(position, row);
    }
    return rows;
  }

  /** As `someRows`, but none may be missing. Without `columns`, a row may be of any length. */
  allRows(section: string, columns?: readonly string[]): Row[] {
    const found = this.someRows(section);
    const rows: Row[] = [];
    for (let position = 0; position < this.size; position++) {
      const row = found.get(position);
      if (!row) throw this.vrp.error(section, `has no row for ${this.subject} ${position + 1} of ${this.size}`);
      rows.push(columns ? row.expectColumns([this.subject, ...columns]) : row);
    }
    return rows;
  }

  /** A value by position, from the section `<name>_SECTION` or, for all alike, from the key `<name>`. */
  column(name: string): (position: number) => number | undefined {
    const { vrp } = this;
    const section = `${name}_SECTION`;
    if (vrp.has(section)) {
      if (vrp.has(name)) throw vrp.error(section, `and ${name} cannot both be given`);
      const values = this.allRows(section, ['value']).map((row) => row.amount(1, name));
      return (position) => values[position];
    }
    const value = vrp.has(name) ? vrp.number(name).amount(0, name) : undefined;
    return () => value;
  }
}
