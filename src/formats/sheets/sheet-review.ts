import type { Fault } from '../../base/errors.js';
import { counted } from '../../models/wording.js';

const MOST_LISTED = { error: 100, warning: 10 };

type Severity = keyof typeof MOST_LISTED;

interface Entry {
  readonly fault: Fault;
  readonly sheet: string;
  readonly row: number;
}

/** Where a fault lies, for sorting and counting. Row 0 is the sheet as a whole. */
export interface Spot {
  readonly sheet: string;
  readonly row: number;
  /** The path of the column, or of the sheet. Only so many faults are listed for each. */
  readonly group: string;
}

/** The faults of both sheets, to be given all at once and in the order in which a reader meets them. */
export class SheetReview {
  private readonly entries: Record<Severity, Entry[]> = { error: [], warning: [] };
  private readonly counts: Record<Severity, Map<string, number>> = { error: new Map(), warning: new Map() };

  add(severity: Severity, { sheet, row, group }: Spot, fault: Fault): void {
    const count = (this.counts[severity].get(group) ?? 0) + 1;
    this.counts[severity].set(group, count);
    if (count <= MOST_LISTED[severity]) this.entries[severity].push({ fault, sheet, row });
  }

  list(severity: Severity): Fault[] {
    const entries = this.entries[severity];
    const sheets = [...new Set(entries.map(({ sheet }) => sheet))];
    const sorted = entries.toSorted((a, b) => sheets.indexOf(a.sheet) - sheets.indexOf(b.sheet) || a.row - b.row);
    const unlisted = [...this.counts[severity]].flatMap(([path, count]) => {
      const more = count - MOST_LISTED[severity];
      return more > 0 ? { path, message: `has ${counted(more, `more ${severity}`)}, not listed` } : [];
    });
    return [...sorted.map(({ fault }) => fault), ...unlisted];
  }
}
