export type UnitKind = 'duration' | 'distance' | 'speed' | 'weight' | 'volume';

export interface Unit {
  readonly kind: UnitKind;
  readonly symbol: string;
  /** In minutes, km, km/h, kg or litres. */
  readonly size: number;
}

export const KM_PER_MILE = 1.609344;

/** Each with its spellings, as `simplify` leaves them. "Ton" and "gallon" mean several things, and are not here. */
const UNITS: readonly (readonly [UnitKind, string, number, RegExp])[] = [
  ['duration', 's', 1 / 60, /^(s|secs?|seconds?)$/],
  ['duration', 'min', 1, /^(mins?|minutes?)$/],
  ['duration', 'h', 60, /^(h|hrs?|hours?)$/],
  ['distance', 'm', 0.001, /^(m|metres?|meters?)$/],
  ['distance', 'km', 1, /^(kms?|kilometres?|kilometers?)$/],
  ['distance', 'mi', KM_PER_MILE, /^(mi|miles?)$/],
  ['speed', 'km/h', 1, /^(km(per|p)?(h|hr|hour)|kph)$/],
  ['speed', 'mph', KM_PER_MILE, /^(mph|mi(les)?(per)?(h|hr|hour))$/],
  ['speed', 'm/s', 3.6, /^m(per|p)?s$/],
  ['weight', 'g', 0.001, /^(g|grams?)$/],
  ['weight', 'kg', 1, /^(kgs?|kilos?|kilograms?)$/],
  ['weight', 't', 1000, /^(t|tonnes?)$/],
  ['weight', 'lb', 0.45359237, /^(lbs?|pounds?)$/],
  ['volume', 'l', 1, /^(l|litres?|liters?)$/],
  ['volume', 'm3', 1000, /^(m3|cbm|cubicmet(re|er)s?)$/],
  ['volume', 'ft3', 28.316846592, /^(ft3|cuft|cubicfeet)$/],
];

export function findUnit(text: string): Unit | undefined {
  const spelling = simplify(text);
  const found = UNITS.find(([, , , pattern]) => pattern.test(spelling));
  return found && { kind: found[0], symbol: found[1], size: found[2] };
}

export function symbolsOf(kind: UnitKind): string {
  return UNITS.flatMap(([other, symbol]) => (other === kind ? symbol : [])).join(', ');
}

/** Letters and digits alone, in lower case and without accents. */
export function simplify(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll(/[^\p{L}\p{N}]/gu, '');
}
