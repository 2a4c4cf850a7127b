// The columns of the two sheets. A pattern is matched against a header's words, run together.
import { readingsOf, type Header } from './header.js';
import { findUnit } from './units.js';

export type Role = 'orders' | 'fleet';

const LATITUDE = '(lat|latitude)';
const LONGITUDE = '(lon|lng|long|longitude)';
const POSITION = `(${LATITUDE}(and)?${LONGITUDE}|(gps)?(coordinates|coords)|gps)`;
const NUMBER = '(id|no|nr|num|number|ref|reference|code)';
const SERVICE = '((service|unloading|loading|handling|dwell)(time|duration)?|duration|timeonsite)';
const WINDOW = '(timewindow|window|tw|timeslot|slot)';
const OPENS = `(${WINDOW}?(start|begin|from|opens?|opening|earliest|ready|after|notbefore)(time|arrival)?|timefrom)`;
const CLOSES = `(${WINDOW}?(end|to|until|till|closes?|closing|latest|due|by|before|deadline)(time|arrival)?|timeto)`;
const WINDOWS = `(${WINDOW}s?|openinghours|hours)`;
const PICKUP = '(pickup|collection|collect|origin)';
const DELIVERY = '(delivery|deliver|dropoff|drop|destination|dest|customer|stop|order|location|geo|gps)';
const DEPOT = '(depot|startdepot|start|base|home|origin|from)';
const END = '(end|enddepot|finish|return|destination|to)';
const SHIFT = '(shift|work|working|available|timewindow|window|tw)';
const CURRENCY = '(eur|usd|gbp)?';
const PER = `(cost|costs|rate|price|(distance|time)cost)${CURRENCY}(per)?`;

/** A word such as "pickup" may come first or last. */
function around(qualifier: string, name: string): string {
  return `${qualifier}${name}|${name}${qualifier}`;
}

const ORDER_COLUMNS = {
  ID: 'id',
  'Order number': `(order|job|task|shipment)${NUMBER}?|delivery${NUMBER}|ref|reference`,
  'Stop number': `(stop|customer|location)${NUMBER}|stop|code|no|nr|number`,
  Name: '(customer|client|stop|location)?name|customer|client',
  Address: `${DELIVERY}?address`,
  Notes: 'notes?|comments?|instructions|remarks?',
  Date: '(delivery|dropoff|service|visit)?date',
  Latitude: `${around(`${DELIVERY}?`, LATITUDE)}|to${LATITUDE}`,
  Longitude: `${around(`${DELIVERY}?`, LONGITUDE)}|to${LONGITUDE}`,
  Coordinates: around(`${DELIVERY}?`, POSITION),
  Service: `${DELIVERY}?${SERVICE}|stoptime`,
  Window: `${DELIVERY}?${WINDOWS}`,
  'Window start': `${DELIVERY}?${OPENS}`,
  'Window end': `${DELIVERY}?${CLOSES}`,
  Skills: '(required|needed)?skills?(required|needed)?|requires|requirements?|needs',
  'Pickup latitude': around(`(${PICKUP}|from)`, LATITUDE),
  'Pickup longitude': around(`(${PICKUP}|from)`, LONGITUDE),
  'Pickup coordinates': around(`(${PICKUP}|from)`, POSITION),
  'Pickup address': `${PICKUP}address`,
  'Pickup service': around(PICKUP, SERVICE),
  'Pickup window': around(PICKUP, WINDOWS),
  'Pickup window start': around(PICKUP, OPENS),
  'Pickup window end': around(PICKUP, CLOSES),
};

const FLEET_COLUMNS = {
  ID: `id|(vehicle|van|truck)${NUMBER}`,
  Vehicle: 'vehicle|van|truck|(vehicle)?name|registration|plate',
  Driver: 'driver(name)?',
  Type: '(vehicle)?type',
  Count: '(vehicle)?count|quantity|qty|(number|num|no)(of)?vehicles|vehicles|howmany',
  Date: `${SHIFT}?date`,
  Latitude: around(`${DEPOT}?`, LATITUDE),
  Longitude: around(`${DEPOT}?`, LONGITUDE),
  Coordinates: around(`${DEPOT}?`, POSITION),
  'End latitude': around(END, LATITUDE),
  'End longitude': around(END, LONGITUDE),
  'End coordinates': around(END, POSITION),
  Returns: 'returns?(to(depot|start|base))?|roundtrip',
  Shift: `${SHIFT}(time|hours)?|hours`,
  'Shift start': `${SHIFT}?(start|begin|from|earliest|earlieststart)(time)?`,
  'Shift end': `${SHIFT}?(end|finish|to|until|till|latest|latestend)(time)?`,
  'Max duration': 'max(imum)?(route|shift|working|work)?(duration|time|shift)',
  'Max distance': 'max(imum)?(route)?distance|range',
  Speed: '(average|avg|mean)?(speed|velocity)',
  Profile: '(road|routing|vehicle)?profile',
  'Fixed cost': `(fixed|vehicle|daily|activation)(cost|costs)|${PER}(day|use|vehicle|route|shift)`,
  'Cost per km': `${PER}(km|kilometre|kilometer)|(per)?km(cost|rate)`,
  'Cost per mile': `${PER}(mi|mile)|(per)?mile(age)?(cost|rate)`,
  'Cost per hour': `${PER}(h|hr|hour)|(per)?hour(ly)?(cost|rate)`,
  'Cost per minute': `${PER}(min|minute)`,
  Skills: 'skills?|capabilities|equipment|features',
};

export type Title = keyof typeof ORDER_COLUMNS | keyof typeof FLEET_COLUMNS;

/** Columns that only say what a row is called. Either sheet may have any number of them, and loses little by it. */
export function isLabel(title: Title): boolean {
  return /^(ID|Order number|Stop number|Name|(Pickup a|A)ddress|Notes|Vehicle|Driver|Type)$/.test(title);
}

const PATTERNS: Readonly<Record<Role, readonly (readonly [Title, RegExp])[]>> = {
  orders: compile(ORDER_COLUMNS),
  fleet: compile(FLEET_COLUMNS),
};

function compile(columns: Partial<Record<Title, string>>): [Title, RegExp][] {
  return Object.entries(columns).map(([title, pattern]) => [title as Title, new RegExp(`^(${pattern})$`)]);
}

export interface Meaning {
  readonly title: Title;
  /** 2 for `Window 2 start`. Only windows are numbered, and one with no number is the first. */
  readonly ordinal: number;
  readonly unit?: string | undefined;
}

export function meaningOf(text: string, role: Role): Meaning | undefined {
  return readingsOf(text)
    .map((header) => lookUp(header, role))
    .find((meaning) => meaning !== undefined);
}

function lookUp({ words, unit }: Header, role: Role): Meaning | undefined {
  const [, before, digits, after] = /^(\D*)(\d{0,2})(\D*)$/.exec(words.join('')) ?? [];
  if (before === undefined) return undefined;
  // "Max km" and "Max working hours" say by their units what they limit.
  const kind = /^max(imum)?(route|working|work)?$/.test(before) ? (findUnit(unit ?? '')?.kind ?? '') : '';
  const title = PATTERNS[role].find(([, pattern]) => pattern.test(before + after + kind))?.[0];
  if (title === undefined || (digits !== '' && !/window/i.test(title))) return undefined;
  return { title, ordinal: digits === '' ? 1 : Number(digits), unit };
}

/** What to offer for a header that is not known. */
export function titlesOf(role: Role): string[] {
  const loads = role === 'orders' ? ['Load', 'Weight', 'Volume'] : ['Capacity', 'Max weight', 'Max volume'];
  const titles = PATTERNS[role].map(([title]) => title);
  return [...titles.filter((title) => !/^(Order number|Stop number|Vehicle|Driver|Type)$/.test(title)), ...loads];
}
