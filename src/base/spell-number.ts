/** JSON has no numbers for the three that are not finite. */
export function spellNumber(value: number): number | string {
  if (Number.isFinite(value)) return value;
  return Number.isNaN(value) ? 'nan' : value > 0 ? '+inf' : '-inf';
}
