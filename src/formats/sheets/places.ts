import { SWAP_HINT } from '../../models/road-findings.js';
import { isOnGlobe, swapped, type Position } from '../../roads/geometry.js';
import type { Cell, GridRow } from './grid.js';
import { halfWidth, smallNumber } from './numbers.js';
import { Refusal, type Column, type Sheet } from './sheet.js';
import { simplify } from './units.js';
import type { Title } from './vocabulary.js';

/** Such as `51.5° N`, `W 0,12` or `51°30'26"N`. */
const ANGLE =
  /^([NSEW])?\s*(-?)([\d.,]+)\s*(?:[°º]\s*(?:([\d.,]+)\s*['′’]\s*(?:([\d.,]+)\s*(?:["″”]|'')\s*)?)?)?([NSEW])?$/i;
const SIDES = ['NS', 'EW'];
/** What a header may say in brackets. */
const DEGREES =
  /^(|n|e|x|y|dd|dms|(decimal)?(deg|degrees?)?(n|e|north|east)?|wgs84|epsg4326|gps|lat(itude)?(lon|lng|long|longitude)|optional|required)$/;
/** What may part two coordinates, in the order in which to try them. */
const BETWEEN_COORDINATES = [/;/, /,\s+/, /(?<=[NS])\s+/, /\s+/, /,(?=[^,]*\.)/];

/** A position, and the cell to point at if something is wrong with it. */
export interface Site extends Position {
  readonly path: () => string;
}

/** The columns that hold a position. They are one and the same if its cells hold both numbers. */
export class PlaceColumns {
  constructor(
    private readonly sheet: Sheet,
    readonly latitude: Column | undefined,
    private readonly longitude: Column | undefined,
  ) {
    for (const column of new Set([latitude, longitude])) {
      const unit = column?.meaning?.unit;
      if (unit && !DEGREES.test(simplify(unit))) sheet.error({ column }, 'must be in degrees north and east', unit);
    }
  }

  static optional(sheet: Sheet, prefix: 'Pickup' | 'End'): PlaceColumns {
    const titles = [`${prefix} latitude`, `${prefix} longitude`, `${prefix} coordinates`] as const;
    const isThere = sheet.columns.some(({ meaning }) => titles.some((title) => title === meaning?.title));
    return isThere ? PlaceColumns.required(sheet, titles) : new PlaceColumns(sheet, undefined, undefined);
  }

  static required(
    sheet: Sheet,
    [latitude, longitude, both]: readonly [Title, Title, Title] = ['Latitude', 'Longitude', 'Coordinates'],
  ): PlaceColumns {
    const first = sheet.require(latitude, both);
    const second = first?.meaning?.title === both ? sheet.require(both, longitude) : sheet.require(longitude);
    return new PlaceColumns(sheet, first, second);
  }

  isIn(row: GridRow): boolean {
    return this.sheet.has(row, this.latitude) || this.sheet.has(row, this.longitude);
  }

  read(row: GridRow): Site | undefined {
    const { sheet } = this;
    const columns = [this.latitude, this.longitude];
    for (const column of new Set(columns)) {
      if (column && !sheet.has(row, column)) {
        sheet.error({ row, column }, 'is empty, but a place needs both its coordinates');
      }
    }
    const [latitude, longitude] =
      this.latitude === this.longitude
        ? (sheet.read(row, this.latitude, pairIn) ?? [])
        : columns.map((column, axis) => sheet.read(row, column, (cell) => degreesIn(cell, SIDES[axis])));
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

/** As a map gives a place when it is copied: `51.5074, -0.1278`. */
function pairIn({ text }: Cell): number[] | Refusal {
  for (const between of BETWEEN_COORDINATES) {
    const halves = text.slice(0, 128).split(between);
    const pair = halves.length === 2 ? halves.map((half, axis) => degreesIn({ text: half.trim() }, SIDES[axis])) : [];
    if (pair.length === 2 && pair.every((degrees) => typeof degrees === 'number')) return pair;
  }
  return new Refusal('must be a latitude and then a longitude, such as 51.5074, -0.1278');
}

/** `sides` are the letters for the positive and the negative half of the globe. */
function degreesIn({ text, number }: Cell, sides: string): number | Refusal {
  const typed = halfWidth(text.slice(0, 64)).replace(/^[−–]/, '-');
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
