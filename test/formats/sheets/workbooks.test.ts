import { readFileSync } from 'node:fs';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { read, refusal, sample, VAN } from './support.js';
import { DATE, number, PADDED, row, text, TIME, workbook } from './workbook.js';

const header = (...titles: string[]) => row(...['ID', 'Lat', 'Lon', ...titles].map(text));
const order = (...cells: string[]) => row(text('a'), number(1), number(2), ...cells);

/** Sets a field of the first sheet's entry in the archive's directory. */
function withEntryField(bytes: Buffer, offset: number, value: number) {
  const copy = Buffer.from(bytes);
  copy.writeUInt32LE(value, copy.lastIndexOf('xl/s0.xml') - 46 + offset);
  return copy;
}
const [CHECKSUM, UNPACKED_SIZE] = [16, 24];

describe('gives the request of the CSV samples', async () => {
  const clean = await read(sample('orders.csv'), sample('fleet.csv'));

  test('from the workbook that openpyxl wrote, alone or with either file', async () => {
    const day = sample('day.xlsx');
    for (const [orders, fleet] of [
      [day, null],
      [day, sample('fleet.csv')],
      [sample('orders.csv'), day],
    ]) {
      expect(await read(orders!, fleet)).toMatchObject({ request: clean.request, warnings: [] });
    }
  });

  // It has formulas, rich text, merged cells, dates from 1904, a title, sheets with idle names, and a hidden decoy.
  test('from an untidy one that XlsxWriter wrote', async () => {
    const { request, warnings, annotations } = await read(
      readFileSync(new URL('xlsxwriter.xlsx', import.meta.url)),
      null,
    );
    expect(request).toEqual(clean.request);
    expect(warnings).toEqual([]);
    expect(annotations.firstDay).toBe(Date.UTC(2026, 3, 3) / 86_400_000);
    expect(annotations.describe('A-101')?.details?.Name).toBe('Café du Port');
  });
});

test("reads Excel's own dates, times and numbers", async () => {
  // Day 46115 is 3 April 2026. A time that a sum has carried past midnight is above 1.
  const cells = [
    number(7, PADDED),
    number(1),
    number(2),
    number(46_115, DATE),
    number(0.875, TIME),
    number(1.25, TIME),
  ];
  const rows = header('Date', 'From', 'To', 'Load') + row(...cells, number(1.125));
  const { model, annotations } = await read(workbook({ Sheet1: rows }));
  expect(annotations.firstDay).toBe(Date.UTC(2026, 3, 3) / 86_400_000);
  expect(model.jobs[0]).toMatchObject({
    id: '00007',
    dropoffTask: { attributes: [{ windows: [{ start: 21 * 60, end: 30 * 60 }] }, { quantity: -1.125 }] },
  });
});

test('reads shared strings without their guides to pronunciation', async () => {
  const strings = '<sst><si><r><t>東</t></r><r><t>京_x0021_</t></r><rPh><t>トウキョウ</t></rPh></si></sst>';
  const rows = header() + row('<c t="s"><v>0</v></c>', number(1), number(2));
  expect((await read(workbook({ Orders: rows }, { 'xl/strings.xml': strings }))).model.jobs[0].id).toBe('東京!');
});

test('skips a row of sums, even if they were never calculated', async () => {
  const sums = row('<c/><c/><c/><c><f>SUM(D2:D2)</f></c>');
  const { model, warnings } = await read(workbook({ Orders: header('Service (min)') + order(number(5)) + sums }));
  expect(model.jobs).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('row 3: is taken for a row of totals')]);
});

test('says that it reads a hidden row', async () => {
  const { warnings } = await read(workbook({ Orders: header() + order().replace('<row>', '<row hidden="1">') }));
  expect(warnings).toEqual(['orders, sheet "Orders", row 2: is hidden, but is read; the sheet has 1 such row']);
});

test.each([
  ['Load', '<c><f>1+1</f><v/></c>', 'holds a formula that was never calculated'],
  ['Load', '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', 'holds the error #DIV/0!'],
  ['Load', number(46_115, DATE), 'must be a number; got "2026-04-03"'],
  ['Load', text('1,234'), 'is ambiguous, as "," may set off thousands or decimals'],
  ['Date', text('03/04/2026'), 'is ambiguous, as the day or the month may come first'],
  ['From', number(9), 'is ambiguous as a time'],
])('refuses a bad cell under %s (%#)', async (title, cell, cause) => {
  expect(await refusal(workbook({ Orders: header(title) + order(cell) }))).toEqual([
    expect.stringContaining(`orders, sheet "Orders", row 2, column D "${title}": ${cause}`),
  ]);
});

test('does not choose between sheets that fit, or use one twice', async () => {
  const rows = header('Skills', 'Window') + order();
  expect(await refusal(workbook({ Monday: rows, Tuesday: rows }))).toEqual([
    'orders: has several sheets that could be the orders: "Monday", "Tuesday"; call the right one "Orders"',
  ]);
  expect(await refusal(workbook({ Orders: rows }), null)).toEqual([expect.stringContaining('or add --fleet FILE')]);
  expect(await refusal(workbook({ Monday: header() + order() }), null)).toEqual([
    expect.stringContaining('cannot be both'),
  ]);
});

describe('refuses', () => {
  const sound = workbook({ Orders: header() + order() });
  const withSheet = (xml: string) => workbook({ Orders: '' }, { 'xl/s0.xml': xml });
  const { 'xl/s0.xml': _, ...withoutSheet } = unzipSync(sound);
  const shared = row('<c t="s"><v>0</v></c>');

  test.each([
    ['an old .xls', () => Buffer.from('d0cf11e0a1b11ae10000', 'hex'), 'is an old Excel file (.xls), or has a password'],
    ['an .ods', () => zipSync({ 'content.xml': strToU8('<a/>') }), 'is an OpenDocument file'],
    ['any other archive', () => zipSync({ 'orders.csv': strToU8(VAN) }), 'is a zip archive, but no workbook'],
    ['half a file', () => sound.subarray(0, sound.length / 2), 'it is cut short'],
    ['a missing part', () => zipSync(withoutSheet), 'it lacks xl/s0.xml'],
    ['a wrong checksum', () => withEntryField(sound, CHECKSUM, 1), 'its checksum is wrong'],
    ['a part that would unpack to gigabytes', () => withEntryField(sound, UNPACKED_SIZE, 4e9), '256 MiB once unpacked'],
    ['a part that is larger than it says', () => withEntryField(sound, UNPACKED_SIZE, 10), 'too many bytes'],
    ['broken XML', () => withSheet('<worksheet><row></worksheet>'), 'is a damaged workbook'],
    ['entities', () => withSheet('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), 'has no DOCTYPE'],
    ['endless nesting', () => withSheet('<a>'.repeat(100)), '64 levels'],
    ['an endless cell', () => withSheet(`<a>${'x'.repeat(5e6)}</a>`), '4 MiB in a cell'],
    ['a string that is not there', () => workbook({ Orders: shared }), 'holds no value of its type'],
    [
      'one long string in many cells',
      () =>
        workbook({ Orders: shared.repeat(300) }, { 'xl/strings.xml': `<sst><si><t>${'x'.repeat(1e6)}</t></si></sst>` }),
      '256 MiB once unpacked',
    ],
    [
      'a merge with no end',
      () => withSheet(`<worksheet>${header()}<mergeCell ref="A1:A99999999999"/></worksheet>`),
      'is past the limit on a sheet',
    ],
  ])('%s', async (_, make, cause) => {
    const [error] = await refusal(make());
    expect(error).toMatch(/^orders/);
    expect(error).toContain(cause);
  });
});
