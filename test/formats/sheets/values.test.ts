import { describe, expect, test } from 'vitest';
import { read, refusal, sheet, VAN } from './support.js';

const attributes = async (orders: string, fleet = VAN) =>
  (await read(orders, fleet)).model.jobs[0].dropoffTask!.attributes;
const loadIn = async (orders: string) => -(await attributes(orders))[1].quantity!;
/** In hours from the first midnight. */
const windowsIn = async (orders: string, fleet = VAN) =>
  (await attributes(orders, fleet))[0].windows.map(({ start, end }) => [start / 60, end > 1e6 ? Infinity : end / 60]);
const semicolons = (latitude: string, ...loads: string[]) =>
  ['ID;Lat;Lon;Load', ...loads.map((load, row) => `r${row};${latitude};1;${load}`)].join('\n');

describe('a number', () => {
  test.each([
    [sheet('Load', '"12,5"'), 12.5],
    [sheet('Load', '"0,125"'), 0.125],
    [sheet('Load', '1.125'), 1.125],
    [sheet('Load', '"1,234.5"'), 1234.5],
    [sheet('Load', '"1.234,5"'), 1234.5],
    [sheet('Load', '"1,234,567"'), 1_234_567],
    [sheet('Load', '"1\u202f234,5"'), 1234.5],
    [sheet('Load', "1'234"), 1234],
    [sheet('Load', '1.5E+03'), 1500],
    [sheet('Load', '１２'), 12],
    [sheet('Load', '"1,234"', '"2,000.50"'), 1234],
    [semicolons('51,507', '1,125'), 1.125],
    [semicolons('51.5', '1.125', '2.5'), 1.125],
    [semicolons('51,5', '1.125', '2.000,50'), 1125],
    [sheet('Load (kg)', '1.5 t'), 1500],
  ])('is read in %j', async (orders, expected) => {
    expect(await loadIn(orders)).toBe(expected);
  });

  test.each([
    sheet('Load', '"1,234"'),
    sheet('Load', '"1,234"', '12.5', '"1,5"'),
    semicolons('51.5', '1.234'),
    semicolons('51', '1,234'),
    semicolons('51,5', '1,234', '1,5', '1,000,000'),
  ])('is ambiguous in %j', async (orders) => {
    expect(await refusal(orders)).toEqual([
      expect.stringMatching(/^orders, row 2, column D "Load": is ambiguous.*write 1234 for the one, or 1[.,]2340/),
    ]);
  });

  test.each([sheet('Load', '"1,234"', '12.5'), semicolons('51,5', '1.234')])(
    'is said to have thousands in %j, whose decimals have the other mark',
    async (orders) => {
      expect(await loadIn(orders)).toBe(1234);
      expect((await read(orders, sheet('Capacity', '1'))).warnings).toEqual([
        expect.stringContaining('between thousands'),
      ]);
    },
  );

  test.each(['NaN', 'Infinity', '0x10', '1e99', '1.2.3', '12 5', '1-2', '5 kg', '$5', '5%', '#N/A', 'n/a'])(
    'is not %s',
    async (text) => {
      expect(await refusal(sheet('Load', text))).toEqual([expect.stringContaining('row 2, column D')]);
    },
  );
});

test.each([
  ['51.5° N', '0.25 W', 51.5, -0.25],
  ['"33°52\'30""S"', "E 151°15'", -33.875, 151.25],
  ['"−1,250"', '+2', -1.25, 2],
])('reads the position %s, %s', async (north, east, latitude, longitude) => {
  expect((await read(`ID,Lat,Lon\na,${north},${east}`)).model.locations[0].geocode).toEqual({ latitude, longitude });
});

test.each(['51.5, -0.25', '51.5,-0.25', '51,5; -0,25', '51,5 -0,25', '51.5° N 0.25° W'])(
  'reads the position %s from one cell',
  async (place) => {
    const { model } = await read(
      `ID,Coordinates,Pickup lat/lon\na,"${place}","${place}"`,
      `ID,Depot coordinates,End coordinates\nvan,"${place}","${place}"`,
    );
    expect(model.locations.map(({ geocode }) => geocode)).toEqual([{ latitude: 51.5, longitude: -0.25 }]);
    expect(model.jobs[0].pickupTask).toBeDefined();
  },
);

test.each(['51,5', '51,5,0,25', '1 2 3'])('does not take %s for a position', async (place) => {
  expect(await refusal(`ID,Coordinates\na,"${place}"`)).toEqual([
    expect.stringContaining('row 2, column B "Coordinates": must be a latitude and then a longitude'),
  ]);
});

test('refuses a longitude where the latitude should be', async () => {
  expect(await refusal('ID,Lat,Lon\na,1 W,2 N')).toHaveLength(2);
});

describe('a duration', () => {
  test.each([
    ['Service (s)', '90', 1.5],
    ['serviceHours', '0.25', 15],
    ['Service', '1:30', 90],
    ['Service (mm:ss)', '1:30', 1.5],
    ['Service (min)', '0:01:30', 1.5],
    ['Service (min)', '1h 30m', 90],
    ['Service', '10m', 10],
  ])('under %s is read from %s', async (header, text, minutes) => {
    expect((await attributes(sheet(header, text)))[0].quantity).toBe(minutes);
  });

  test('with no unit is said to be minutes if it is a service, and is otherwise refused', async () => {
    expect((await read(sheet('Service', '10', '5'))).warnings).toEqual([expect.stringContaining('is read in min')]);
    expect(await refusal(VAN, sheet('Max duration', '8'))).toEqual([expect.stringContaining('has no unit')]);
    expect(await refusal(sheet('Service', '0.006944'))).toEqual([expect.stringContaining('has no unit')]);
    expect(await refusal(sheet('Service (min)', '1:30'))).toEqual([expect.stringContaining('is ambiguous')]);
    expect(await refusal(sheet('Service (kg)', '1'))).toEqual([expect.stringContaining('one of s, min, h')]);
  });
});

describe('a window', () => {
  const night = sheet('Shift', '22:00-6:00');

  test.each([
    ['From,To', '9:00,17:30', [[9, 17.5]]],
    ['Earliest,Latest', '12:30 AM,12:30 pm', [[0.5, 12.5]]],
    ['Opens,Closes', '9h30,5 p.m.', [[9.5, 17]]],
    ['From,To', '8:30 vorm.,2:30 nachm.', [[8.5, 14.5]]],
    ['From (days)', '0.25', [[6, Infinity]]],
    ['Window', 'any time', []],
    ['From,To', 'noon,0:00', [[12, 24]]],
    ['From,To', ',9:00', [[0, 9]]],
    ['From (h),To (min)', '9,600', [[9, 10]]],
    ['From (hhmm)', '0930', [[9.5, Infinity]]],
    [
      'tw1_start,tw1_end,Window start 2,Window 2 end',
      '14:00,15:00,9:00,10:00',
      [
        [9, 10],
        [14, 15],
      ],
    ],
    [
      'Window',
      '"9am – 10am, 2pm to 3pm"',
      [
        [9, 10],
        [14, 15],
      ],
    ],
    ['Window', 'from 9:00', [[9, Infinity]]],
    ['Window', '9:00-5:00 PM', [[9, 17]]],
    [
      'Window',
      '9:00-5:00+1',
      [
        [0, 5],
        [9, 29],
      ],
    ],
    ['Window', '2026-04-03 22:00 - 2026-04-04T02:00:00', [[22, 26]]],
    ['From,To', '"Fri, 3 Apr 2026 9:00","April 4, 2026"', [[9, 48]]],
    ['From,To', '03/04/2026 9:00,13/04/2026 9:00', [[9, 249]]],
    ['From,To', '4/3/26 9:00 AM,4/13/26 9:00 AM', [[9, 249]]],
    ['From,To', '3.4.2026 9:00,4.4.2026 9:00', [[9, 33]]],
    ['From (mm/dd/yyyy),To (dd/mm/yyyy)', '04/03/2026 9:00,04/04/2026 9:00', [[9, 33]]],
    ['Date', '2026-04-03', [[0, 24]]],
  ])('under %s is read from %s', async (header, cells, expected) => {
    expect(await windowsIn(sheet(header, cells))).toEqual(expected);
  });

  test.each([
    ['1:00-3:00', [[25, 27]]],
    ['23:00-1:00', [[23, 25]]],
    ['by 3:00', [[0, 27]]],
    ['from 3:00', [[27, Infinity]]],
    ['from 20:00', [[20, Infinity]]],
    ['12:00-13:00', [[12, 13]]],
  ])('of %s falls within a night shift if it can', async (text, expected) => {
    expect(await windowsIn(sheet('Window', text), night)).toEqual(expected);
  });

  test.each([
    ['From,To', '0.354166667,0.75', [8.5, 18], "Excel's fractions of a day"],
    ['From,To', '0.916666667,1.25', [22, 30], "Excel's fractions of a day"],
    ['From,To', '0830,1800', [8.5, 18], 'hours and minutes'],
    ['Window', '0830-1800', [8.5, 18], 'hours and minutes'],
  ])('under %s is read from %s, with a warning', async (header, cells, expected, reading) => {
    expect(await windowsIn(sheet(header, cells), sheet('Shift', '7:00-23:00'))).toEqual([expected]);
    const { warnings } = await read(sheet(header, cells));
    expect(warnings).toEqual(header.split(',').map(() => expect.stringContaining(reading)));
  });

  test('is no fraction of a day beside one that cannot be', async () => {
    expect(await refusal(sheet('From', '0.5', '9'))).toHaveLength(2);
  });

  test("may have Excel's number for its date", async () => {
    const { annotations, warnings } = await read(sheet('Date', '46115'));
    expect(annotations.firstDay).toBe(Date.UTC(2026, 3, 3) / 86_400_000);
    expect(warnings).toEqual([expect.stringContaining("read as Excel's dates")]);
  });

  test("is on its own date, counted from the fleet's", async () => {
    const fleet = sheet('Date,Shift', '2026-04-03,22:00-6:00');
    expect(await windowsIn(sheet('Date,Window', '2026-04-04,1:00-3:00'), fleet)).toEqual([[25, 27]]);
  });

  test.each([
    ['From', '9', 'is ambiguous as a time'],
    ['From', '0.30', 'is ambiguous as a time'],
    ['From', '900', 'is ambiguous as a time'],
    ['Window,From', '9:00-12:00,10:00', 'may narrow column D "Window" or add to it'],
    ['From (h)', '9.30', 'is ambiguous as a time'],
    ['Window', '9-12', 'is ambiguous as a time'],
    ['From', '03/04/2026 9:00', 'write 2026-04-03 or 2026-03-04'],
    ['Date', '03/04/2026', 'write 2026-04-03 or 2026-03-04'],
    ['From,To', '9:00,5:00', 'is ambiguous, as it ends before it starts'],
    ['Window', '12:00-1:00', 'is ambiguous, as it ends before it starts'],
    ['Window', '17:00-9:00', 'is ambiguous, as it ends before it starts'],
    ['Window', '1:00-3:00 PM', 'only its end says AM or PM'],
    ['From,To', '2026-04-03 9:00,2026-04-03 8:00', 'ends before it starts'],
    ['From', '2026-02-30 9:00', 'is not a date in the calendar'],
    ['From', '2026-04-03T09:00:00+01:00', 'has a time zone'],
    ['From', '13:00 PM', 'must be a time'],
    ['From', '9:60', 'must be a time'],
    ['Window', 'morning', 'must be a period'],
    ['Date', '9:00', 'must be a date'],
  ])('under %s is refused for %s', async (header, cells, cause) => {
    const [error, ...others] = await refusal(sheet(header, cells));
    expect(error).toMatch(/^orders, row 2, column [DE] /);
    expect(error).toContain(cause);
    expect(others).toEqual([]);
  });

  test('in the wrong year is refused', async () => {
    expect(await refusal(sheet('Date', '2026-04-03', '2062-04-03', '2026-04-03'))).toEqual([
      'orders, row 3, column D "Date": lies over 30 days from the rest of the plan, 2026-04-03',
    ]);
  });
});

describe('a load', () => {
  test.each([
    ['Demand', 'Capacity', 'load', 2],
    ['Weight (kg)', 'Capacity', 'weight', 2],
    ['Load', 'Max kg', 'weight', 2],
    ['Weight (kg)', 'Max weight (t)', 'weight', 2000],
    ['volume_l', 'Capacity (m³)', 'volume', 2000],
    ['Kegs', 'Keg capacity', 'kegs', 2],
    ['Load (kegs)', 'Capacity (kegs)', 'kegs', 2],
    ['Weight (tons)', 'Max weight (tons)', 'weight', 2],
  ])('under %s meets the capacity under %s', async (load, room, dimensionId, capacity) => {
    const { model, warnings } = await read(sheet(load, '1'), sheet(room, '2'));
    expect(model.vehicles[0].capacities).toEqual([{ dimensionId, capacity }]);
    expect(model.jobs[0].dropoffTask!.attributes[1]).toMatchObject({ dimensionId, quantity: -1 });
    expect(warnings).toEqual([]);
  });

  test('is not paired by guesswork', async () => {
    expect(await refusal(sheet('Weight,Volume', '1,1'), sheet('Capacity', '2'))).toHaveLength(2);
    expect(await refusal(sheet('Weight (kg)', '1'), sheet('Capacity (m3)', '2'))).toHaveLength(1);
    expect(await refusal(sheet('Weight (kg)', '1'), sheet('Max weight (tons)', '2'))).toEqual([
      expect.stringContaining('cannot be converted to kg'),
    ]);
  });

  test('that nothing limits gets a warning, as does a capacity for nothing', async () => {
    expect((await read(sheet('Weight', '1'))).warnings).toEqual([expect.stringContaining('limits nothing')]);
    expect((await read(VAN, sheet('Capacity', '1'))).warnings).toEqual([expect.stringContaining('limits nothing')]);
  });
});
