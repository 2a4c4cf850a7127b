// Amounts as mappers write them. Each function gives undefined for what it cannot make out.

const KMH: Readonly<Record<string, number>> = { '': 1, 'km/h': 1, kmh: 1, kph: 1, mph: 1.609344, knots: 1.852 };
const METRES: Readonly<Record<string, number>> = { '': 1, m: 1, cm: 0.01, ft: 0.3048, "'": 0.3048 };
const TONNES: Readonly<Record<string, number>> = {
  '': 1,
  t: 1,
  kg: 0.001,
  st: 0.907185,
  lt: 1.016047,
  lbs: 0.000453592,
};
const METRES_PER_INCH = 0.0254;
/** Limits that are named, as in `RO:urban`. They differ a little from country to country. */
const NAMED_KMH: Readonly<Record<string, number>> = {
  walk: 6,
  living_street: 15,
  urban: 50,
  rural: 90,
  nsl_single: 96,
  nsl_dual: 112,
  motorway: 120,
  none: 130,
};

export function speedOf(text: string | undefined): number | undefined {
  const name = text?.toLowerCase().replace(/^[a-z-]+:(zone:?)?/, '');
  return name !== undefined && Object.hasOwn(NAMED_KMH, name) ? NAMED_KMH[name] : leastOf(name, KMH);
}

export function lengthOf(text: string | undefined): number | undefined {
  const [, feet, inches] = /^(\d+) ?(?:'|ft) ?(\d+(?:\.\d+)?) ?(?:"|''|in)?$/.exec(text ?? '') ?? [];
  return feet ? (12 * Number(feet) + Number(inches)) * METRES_PER_INCH : leastOf(text, METRES);
}

export function tonnesOf(text: string | undefined): number | undefined {
  return leastOf(text, TONNES);
}

/** Minutes, `HH:MM`, `HH:MM:SS` or `PT1H30M`. */
export function secondsOf(text = ''): number | undefined {
  const parts = /^(?:(\d+):)?(\d+)(?::(\d+))?$/.exec(text) ?? /^PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?$/.exec(text) ?? [];
  const [, hours = 0, minutes = 0, seconds = 0] = parts;
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds) || undefined;
}

/** Where a way has several values, as for its lanes, the least is the one that is safe. */
function leastOf(text: string | undefined, units: Readonly<Record<string, number>>): number | undefined {
  let least: number | undefined;
  for (const part of text?.toLowerCase().split(/[;|]/) ?? []) {
    const [, digits, unit = ''] = /^(\d+(?:[.,]\d+)?) ?(\D*)$/.exec(part.trim()) ?? [];
    const amount = digits && Object.hasOwn(units, unit) ? Number(digits.replace(',', '.')) * units[unit] : 0;
    if (amount > 0) least = Math.min(amount, least ?? Infinity);
  }
  return least;
}
