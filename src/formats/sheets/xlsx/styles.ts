import { EXCEL_EPOCH } from '../dates.js';
import type { Cell } from '../grid.js';
import { limitError, type Archive } from './archive.js';

const SECONDS_PER_DAY = 86_400;
/** Excel's day number of 1 January 1904. */
const MAC_EPOCH = 1462;
/** Nobody plans for early 1900: a smaller number is a time of day, or one that has run on past midnight. */
const FIRST_REAL_DAY = 61;
const LAST_DAY = 2_958_465;
const MAX_STYLES = 100_000;

/** How a cell shows its number. That alone tells a date or a time from any other number. */
export interface Style {
  readonly showsDate: boolean;
  readonly showsTime: boolean;
  /** Zeros are put in front to make up this many digits. */
  readonly digits: number;
}

/** By the `s` of a cell. */
export async function readStyles(archive: Archive, path: string): Promise<Style[]> {
  const custom = new Map<number, Style>();
  const formatIds: number[] = [];
  await archive.walk(path, {
    open(element, { numFmtId = '0', formatCode = '' }, parent) {
      if (element === 'numFmt' && parent === 'numFmts') custom.set(Number(numFmtId), styleOf(formatCode.slice(0, 255)));
      if (element === 'xf' && parent === 'cellXfs') formatIds.push(Number(numFmtId));
      if (custom.size + formatIds.length > MAX_STYLES) throw limitError(archive.name, `${MAX_STYLES} styles`);
    },
  });
  return formatIds.map((id) => custom.get(id) ?? builtInStyle(id));
}

export function numberCell(number: number, style: Style | undefined, isFrom1904: boolean): Cell {
  if (style && (style.showsDate || style.showsTime) && number >= 0 && number < LAST_DAY) {
    return { text: dateText(Math.round(number * SECONDS_PER_DAY), style, isFrom1904) };
  }
  // Excel shows 15 digits, and so hides what its arithmetic leaves beyond them.
  const shown = Number.isInteger(number) ? number : Number(number.toPrecision(15));
  const digits = Number.isInteger(number) && number >= 0 ? (style?.digits ?? 0) : 0;
  return { text: String(shown).padStart(digits, '0'), number: shown };
}

function dateText(seconds: number, { showsTime }: Style, isFrom1904: boolean): string {
  const day = Math.floor(seconds / SECONDS_PER_DAY);
  if (day < FIRST_REAL_DAY) return timeText(seconds);
  const epochDay = day + (isFrom1904 ? MAC_EPOCH : 0) - EXCEL_EPOCH;
  const [date] = new Date(epochDay * SECONDS_PER_DAY * 1000).toISOString().split('T');
  const rest = seconds % SECONDS_PER_DAY;
  return showsTime || rest > 0 ? `${date} ${timeText(rest)}` : date;
}

function timeText(seconds: number): string {
  const pad = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  return `${pad(seconds / 3600)}:${pad((seconds / 60) % 60)}:${pad(seconds % 60)}`;
}

function styleOf(code: string): Style {
  // Out go literal text, padding, colours and locales, but not the [h] of elapsed time.
  const bare = code.replaceAll(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  return {
    showsDate: /[dy]|mmm/i.test(bare),
    showsTime: /[hs]|\[m+\]/i.test(bare),
    digits: /^0+$/.test(code) ? code.length : 0,
  };
}

/** The formats that a workbook names by number alone, those of East Asia included. */
function builtInStyle(id: number): Style {
  const isIn = (...ranges: [number, number][]): boolean => ranges.some(([first, last]) => id >= first && id <= last);
  return {
    showsDate: isIn([14, 17], [22, 22], [27, 31], [34, 36], [50, 58]),
    showsTime: isIn([18, 22], [32, 33], [45, 47]),
    digits: 0,
  };
}
