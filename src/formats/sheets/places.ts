import { SWAP_HINT } from '../../models/road-findings.js';
import { isOnGlobe, swapped, type Position } from '../../roads/geometry.js';
import type { Cell, GridRow } from './grid.js';
import { smallNumber } from './numbers.js';
import { Refusal, type Column, type Sheet } from './sheet.js';

/** Such as `51.5° N`, `W 0,12` or `51°30'26"N`. */
const ANGLE =
  /^([NSEW])?\s*(-?)([\d.,]+)\s*(?:[°º]\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:["″”]|'')\s*)?)?)?([NSEW])?$/i;

/** A position, and the cell to point at if something is wrong with it. */
export interface Site extends Position {
  readonly path: () => string;
}

/** Two columns that hold a position. */
export class PlaceColumns {
  constructor(
    private readonly sheet: Sheet,
    readonly latitude: Column | undefined,
    private readonly longitude: Column | undefined,
  ) {}

  /** Both columns or neither. */
  static optional(sheet: Sheet, prefix: 'Pickup' | 'End'): PlaceColumns {
    const titles = [`${prefix} latitude`, `${prefix} longitude`] as const;
    const isThere = titles.some((title) => sheet.column(title));
    const [latitude, longitude] = titles.map((title) => (isThere ? sheet.require(title) : undefined));
    return new PlaceColumns(sheet, latitude, longitude);
  }

  static required(sheet: Sheet): PlaceColumns {
    return new PlaceColumns(sheet, sheet.require('Latitude'), sheet.require('Longitude'));
  }

  isIn(row: GridRow): boolean {
    return this.sheet.has(row, this.latitude) || this.sheet.has(row, this.longitude);
  }

  read(row: GridRow): Site | undefined {
    const { sheet } = this;
    const columns = [this.latitude, this.longitude];
    const [latitude, longitude] = columns.map((column, axis) => {
      if (column && !sheet.has(row, column))
        sheet.error({ row, column }, 'is empty, but a place needs both its coordinates');
      return sheet.read(row, column, (cell) => degreesIn(cell, axis === 0 ? 'NS' : 'EW'));
    });
    const position = { latitude: latitude ?? 0, longitude: longitude ?? 0 };
    const hint = isOnGlobe(swapped(position)) ? ` (${SWAP_HINT})` : '';
    [position.latitude, position.longitude].forEach((degrees, axis) => {
      const [column, bound] = [columns[axis], 90 * (axis + 1)];
      if (Math.abs(degrees) <= bound) return;
      sheet.error({ row, column }, `must lie between -${bound} and ${bound}${hint}`, sheet.text(row, column));
    });
    if (latitude === undefined || longitude === undefined) return undefined;
    return { latitude, longitude, path: () => sheet.pathOf({ row, column: this.latitude }) };
  }
}

/** `sides` are the letters for the positive and the negative half of the globe. */
function degreesIn({ text, number }: Cell, sides: string): number | Refusal {
  const typed = text.slice(0, 64).replace(/^[−–]/, '-');
  const plain = number ?? smallNumber(typed);
  if (plain !== undefined) return plain;
  const [, before, minus, degrees = '', minutes = '0', seconds = '0', after] = ANGLE.exec(typed) ?? [];
  const [whole = NaN, sixtieths = NaN, rest = NaN] = [degrees, minutes, seconds].map(smallNumber);
  const side = `${before ?? ''}${after ?? ''}`.toUpperCase();
  const isSound = whole >= 0 && sixtieths < 60 && rest < 60 && (side === '' || (side.length === 1 && !minus));
  if (!isSound || !sides.includes(side))
    return new Refusal(`must be in degrees, such as 51.5074 or 51°30'27"${sides[0]}`);
  return (minus || side === sides[1] ? -1 : 1) * (whole + sixtieths / 60 + rest / 3600);
}
