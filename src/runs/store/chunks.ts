/** SQLite takes 32,766 values in a statement, and no row has more than 40. */
const ROWS = 500;

/** As many rows at a time as one statement can hold. */
export function* inChunks<T>(rows: readonly T[]): Generator<T[]> {
  for (let at = 0; at < rows.length; at += ROWS) yield rows.slice(at, at + ROWS);
}
