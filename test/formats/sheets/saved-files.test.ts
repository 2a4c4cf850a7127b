import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DrayError } from '../../../src/base/errors.js';
import { read, refusal, sample, sheet, VAN } from './support.js';
import { typedIn } from './workbook.js';

type Rows = string[][];

const [ORDERS, FLEET] = ['orders.csv', 'fleet.csv'].map((name) => parse(sample(name)) as Rows);
const csv = (rows: Rows, options = {}) => stringify(rows, options);
const cells = (rows: Rows, edit: (text: string) => string) => [rows[0], ...rows.slice(1).map((row) => row.map(edit))];
const headers = ([header, ...rest]: Rows, edit: (text: string) => string) => [header.map(edit), ...rest];
const commas = (rows: Rows) => cells(rows, (text) => text.replace(/^(-?\d+)\.(\d+)$/, '$1,$2'));
const wide = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const windows1252 = (text: string) => Buffer.from(text.replaceAll('’', '\x92'), 'latin1');
const amPm = (text: string) =>
  text.replaceAll(/(\d+)(:\d\d)/g, (_, hours, rest) => `${hours % 12 || 12}${rest} ${hours < 12 ? 'AM' : 'PM'}`);
const SYNONYMS: Record<string, string> = {
  Latitude: 'lat',
  Longitude: 'lng',
  'Depot latitude': 'Start Lat',
  'Depot longitude': 'Start Long',
  'Weight (kg)': 'Load [kg]',
  'Capacity (kg)': 'Payload kg',
  'Capacity (pallets)': 'Pallet capacity',
  'Service (min)': 'Duration in minutes',
  Window: 'Time windows',
  Count: 'Qty',
  'Cost per km': 'Cost (€/km)',
  'Cost per hour': 'Hourly rate',
};

/** What may differ in a sheet, whatever kind of file it is saved in. */
const LAYOUTS: Record<string, (rows: Rows) => Rows> = {
  'nothing amiss': (rows) => rows,
  'decimal commas': commas,
  'headers in capitals': (rows) => headers(rows, (text) => text.toUpperCase()),
  'headers in snake case': (rows) => headers(rows, (text) => text.toLowerCase().match(/\w+/g)!.join('_')),
  synonyms: (rows) => headers(rows, (text) => SYNONYMS[text] ?? text),
  'a row of units': ([header, ...rest]) => [
    header.map((it) => it.split(' (')[0]),
    header.map((it) => /\((.*)\)|per (km)/.exec(it)?.slice(1).join('') ?? '-'),
    ...rest,
  ],
  'a title': (rows) => [['Orders, "Friday"; week 14'], ['Date', '3 April'], [''], ...rows],
  'empty rows and columns': (rows) => rows.flatMap((row) => [['', ...row, ''], [''], ['', ' ', '']]),
  'a repeated header': (rows) => [...rows.slice(0, 2), rows[0], ...rows.slice(2)],
  'dashes for empty cells': (rows) => cells(rows, (text) => text || '-'),
  'AM and PM': (rows) => cells(rows, amPm),
};

const TEXT_FILES: Record<string, (rows: Rows) => string | Uint8Array> = {
  'a byte-order mark': (rows) => `\uFEFF${csv(rows, { quoted: true })}`,
  tabs: (rows) => csv(rows, { delimiter: '\t' }),
  'UTF-16 with tabs': (rows) => wide(csv(rows, { delimiter: '\t', record_delimiter: 'windows' })),
  'big-endian UTF-16': (rows) => wide(csv(rows)).swap16(),
  'Windows-1252': (rows) => windows1252(csv(rows)),
  CRLF: (rows) => csv(rows, { record_delimiter: 'windows' }),
  CR: (rows) => csv(rows, { record_delimiter: 'mac' }),
  'semicolons and decimal commas': (rows) => csv(commas(rows), { delimiter: ';' }),
  'blanks after the commas': (rows) => csv(rows, { delimiter: ', ' }),
  'a sep= line': (rows) => `sep=^\r\n${csv(rows, { delimiter: '^' })}`,
  'a delimiter that ends each row': ([header, ...rest]) => csv([header, ...rest.map((row) => [...row, ''])]),
  'a title that is not quoted': (rows) => `Orders, "Friday"; week 14\n\n${csv(rows)}`,
  'all at once': (rows) =>
    windows1252(
      `sep=;\r\nFriday;;\r\n;;\r\n${csv(commas(cells(rows, amPm)), { delimiter: ';', record_delimiter: 'windows' })}`,
    ),
};

describe('the same request comes from', async () => {
  const clean = await read(csv(ORDERS), csv(FLEET));
  const saved = [
    ...Object.entries(TEXT_FILES).map(([name, save]) => [`CSV with ${name}`, save] as const),
    ...Object.entries(LAYOUTS).flatMap(([name, edit]) => [
      [`CSV with ${name}`, (rows: Rows) => csv(edit(rows))] as const,
      [`a workbook with ${name}`, (rows: Rows) => typedIn(edit(rows))] as const,
    ]),
  ];

  test.each(saved)('%s', async (_, save) => {
    const { request, warnings, annotations } = await read(save(ORDERS), save(FLEET));
    expect(request).toEqual(clean.request);
    expect(annotations.describe('A-102')?.details?.Name).toBe('Müller’s Bakery');
    expect(warnings).toEqual([]);
  });
});

test.each([
  ['ID,Lat,Lon,Service (min)\na,1,1,5\n,,,5', 'is taken for a row of totals, and is ignored'],
  ['ID;Lat;Lon;Service (min)\na;1;1;5\nSumme;;;5', 'is taken for a row of totals, and is ignored'],
  ['ID,Lat,Lon,Service (min)\na,1,1,5\nNorth Total,,,5', 'is taken for a row of totals, and is ignored'],
  ['ID,Lat,Lon\na,1,1\nPage 1 of 1', 'is taken for a remark, and is ignored; got "Page 1 of 1"'],
  ['Name,Lat,Lon\nTop Farm,1,1\n\nPage 1 of 1', 'is taken for a remark, and is ignored; got "Page 1 of 1"'],
])('the last row of %j is skipped aloud', async (orders, warning) => {
  const { model, warnings } = await read(orders);
  expect(model.jobs).toHaveLength(1);
  expect(warnings).toEqual([`orders, row ${orders.split('\n').length}: ${warning}`]);
});

test.each([
  'ID,Lat,Lon\na,1,1\nb',
  'ID,Lat,Lon\nm\na,1,1',
  'Name,Lat,Lon\nTop Farm,1,1\nMill Street',
  'ID,Lat,Lon,Name\na,1,1,x\n,,,Bob',
  'ID,Lat,Lon\na,1,1\nb; Top Farm;1.5;1.5',
])('an order with no place in %j is not skipped', async (orders) => {
  expect(await refusal(orders)).toContainEqual(expect.stringContaining('a place needs both its coordinates'));
});

test('reads the first of several columns that say what a row is called', async () => {
  const { model, warnings } = await read(
    'Order,Reference,Lat,Lon,Vehicle,Driver,Type\n007,x,1,1,van,Jo,box',
    'Type,Driver,Lat,Lon\nvan,Jo,0,0\nvan,Al,0,0',
  );
  expect([...model.jobs, ...model.vehicles].map(({ id }) => id)).toEqual(['007', 'Jo', 'Al']);
  expect(warnings).toEqual([
    'orders, column B "Reference": is ignored, because column A "Order" is read in its place',
    ...['E "Vehicle"', 'F "Driver"', 'G "Type"'].map(
      (it) => `orders, column ${it}: is not a known column, and is ignored`,
    ),
    'fleet, column A "Type": is ignored, because column B "Driver" is read in its place',
  ]);
});

test.each([
  [sheet('Pickup address', 'Mill'), VAN, 'orders, row 2, column D "Pickup address": is ignored'],
  [sheet('Coordinates', '1 1'), VAN, 'orders, column D "Coordinates": is ignored'],
  [sheet('From (UTC)', '9:00'), VAN, 'orders, column D "From (UTC)": names a time zone'],
  ['ID,Lat,Lon\n1.23457E+15,0,0', VAN, 'orders, row 2, column A "ID": looks like a long number that Excel has rounded'],
  [VAN, sheet('Returns,End lat,End lon', 'yes,1,1'), 'fleet, row 2, column D "Returns": is ignored'],
  [VAN, sheet('Cost per km,Cost per mile', '1,2'), 'fleet, column E "Cost per mile": is ignored'],
  [VAN, sheet('Profile', 'lorry'), 'fleet, column D "Profile": is not used'],
])('warns of what cannot take effect %#', async (orders, fleet, warning) => {
  expect((await read(orders, fleet)).warnings).toEqual([expect.stringContaining(warning)]);
});

test('a row of totals is skipped aloud, but not a customer called Total', async () => {
  const { model, warnings } = await read('ID,Lat,Lon\na,10,1\nTotal Energies,11,1\nSubtotal,,\nTotal,21,2');
  expect(model.jobs.map(({ id }) => id)).toEqual(['a', 'Total Energies']);
  expect(warnings).toEqual([4, 5].map((row) => `orders, row ${row}: is taken for a row of totals, and is ignored`));
});

test('an address of several lines is one cell, and its row one row', async () => {
  const orders = sheet('Address', '"Flat 1, Block 2, 3 High St,\nTown"', 'x').replace('r2,0.1', 'r2,north');
  expect(await refusal(orders)).toEqual([expect.stringContaining('orders, row 3, column B "Lat"')]);
});

test('warns of whatever it does not read', async () => {
  const { warnings } = await read(sheet('Wieght,,Order no', '1,x,7', '1,x,8', '1'));
  expect(warnings).toEqual([
    'orders, column E: has no header, and is ignored',
    'orders, column D "Wieght": is not a known column, and is ignored; did you mean "Weight"?',
    'orders, column F "Order no": is ignored, because column A "ID" is read in its place',
    'orders, row 4: has 4 cells, where the header has 6; the last are taken to be empty',
  ]);
});

test('a misspelt column that is needed gets its suggestion along with the error', async () => {
  const warnings: string[] = [];
  expect(await refusal('ID,Latitdue,Lon\na,1,1', VAN, warnings)).toEqual([
    'orders, row 1: the header has no column "Latitude"',
  ]);
  expect(warnings).toEqual([expect.stringContaining('did you mean "Latitude"?')]);
});

test('reports all the faults of both sheets at once, in order', async () => {
  const orders = 'Friday\nID,Lat,Lon,Load,From\na,91,10,-1,9\n\na,1,,two,9:00';
  expect(await refusal(orders, sheet('Count,Capacity', '1.5,10'))).toEqual([
    'orders, row 3, column B "Lat": must lie between -90 and 90 (its longitude and latitude may be swapped); got "91"',
    'orders, row 3, column D "Load": must not be negative; got "-1"',
    expect.stringMatching(/^orders, row 3, column E "From": is ambiguous as a time.*; got "9"$/),
    'orders, row 5, column A "ID": must differ from the id in row 3; got "a"',
    'orders, row 5, column C "Lon": is empty, but a place needs both its coordinates',
    'orders, row 5, column D "Load": must be a number; got "two"',
    'fleet, row 2, column D "Count": must be a whole number; got "1.5"',
  ]);
});

test('counts the faults of a column past the first hundred', async () => {
  const errors = await refusal(sheet('Load', ...Array(130).fill('x')));
  expect(errors).toHaveLength(101);
  expect(errors[100]).toBe('orders, column D "Load": has 30 more errors, not listed');
});

test.each([
  ['', VAN, 'orders: is empty'],
  ['a,1,2\nb,3,4', VAN, 'orders: has no header'],
  ['ID,Lat,Lon\n', VAN, 'orders: has no rows below its header'],
  ['{"model": {}}', VAN, 'orders: holds JSON'],
  [VAN, null, 'add --fleet FILE'],
  [sheet('Load,Service (s)', '12,5,', '1,'), VAN, 'orders, row 2: has 6 cells, where the header has 5'],
  [sheet('Name', 'x', '"open', 'y'), VAN, 'orders, row 3: a quote is opened and never closed'],
  [sheet('Name', '"Joe', 'x', 'Pipe 12"'), VAN, 'orders, row 2: has a quote that is not closed until a later row'],
  [sheet('Latitude', '1'), VAN, 'column D "Latitude": means the same as column B "Lat"'],
  ['ID,Lat,Lon (W)\na,1,1', VAN, 'column C "Lon (W)": must be in degrees north and east'],
  [sheet('Weight', '1'), sheet('Max weight', '-'), 'fleet, row 2, column D "Max weight": must be a number'],
  [sheet('Pickup lat', '1'), VAN, 'the header has no column "Pickup longitude"'],
  [sheet('Pickup window', '9:00-10:00'), VAN, 'orders, row 2: needs a pickup place'],
  [sample('fleet.csv'), sample('orders.csv'), 'orders: has the columns of a fleet'],
  [VAN, sheet('Count', '0'), 'fleet: has no vehicles'],
  [VAN, sheet('Count', '1000000000'), 'takes the fleet past 20000 vehicles'],
  [VAN, 'ID,Lat,Lon,Count\nvan,0,0,2\nvan-2,0,0,1', 'row 3, column A "ID": names a vehicle "van-2", as row 2 does'],
  [VAN, sheet('Speed (mph)', '0'), 'must be at least'],
  [VAN, sheet('Shift', '8:00-12:00; 13:00-17:00'), 'gives a second shift'],
  [VAN, sheet('Shift', '8:00-8:00'), 'ends as it starts'],
])('refuses bad sheets %#', async (orders, fleet, message) => {
  expect((await refusal(orders, fleet))[0]).toContain(message);
});

test('answers any damage to the samples with a request or a clear error', async () => {
  const texts = [csv(ORDERS), csv(FLEET)];
  const scraps = fc.constantFrom(
    ...',;"\n-:./()'.split(''),
    '',
    '1e9',
    ' PM',
    '99999',
    '+1',
    '2026-04-03 ',
    '__proto__',
  );
  const edits = fc.array(fc.tuple(fc.nat(1), fc.nat(1000), fc.nat(3), scraps), { minLength: 1, maxLength: 3 });
  const isAnswered = async (list: [number, number, number, string][]) => {
    const edited = [...texts];
    for (const [file, at, length, scrap] of list) {
      const start = at % edited[file].length;
      edited[file] = edited[file].slice(0, start) + scrap + edited[file].slice(start + length);
    }
    const outcome = await read(edited[0], edited[1]).catch((error: unknown) => error);
    return outcome instanceof DrayError
      ? outcome.faults.every(({ path }) => /^(orders|fleet)/.test(path))
      : !(outcome instanceof Error);
  };
  expect((await fc.check(fc.asyncProperty(edits, isAnswered), { seed: 1, numRuns: 500 })).counterexample).toBeNull();
});
