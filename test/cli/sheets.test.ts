import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { dray, scratchFolder } from '../e2e/support/process.js';
import { van } from '../formats/sheets/support.js';

const SAMPLES = ['examples/orders.csv', '--fleet', 'examples/fleet.csv'];

function saved(name: string, content: string | Uint8Array) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

async function solve(args: string[], name = 'plan.csv') {
  const folder = scratchFolder();
  const out = join(folder, name);
  const { code, stderr } = await dray(['solve', ...args, '--iterations=300', '--out', out], {
    env: { DRAY_DATA_DIR: folder },
  }).done;
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return { stderr, text: readFileSync(out, 'utf8') };
}

const rowsIn = (text: string) => parse(text, { bom: true, columns: true }) as Record<string, string>[];

test('plans from sheets as Excel saves them, and writes a row for each stop', async () => {
  const orders = 'Friday;;\r\n;;\r\nORDER;lat;lng;Service (min);From;Phone\r\n=Caf\xe9;0;-0,1;10;9:00 AM;1\r\n';
  const fleet = saved('fleet.csv', van('Shift', '8:00-17:00'));
  const { text, stderr } = await solve([saved('orders.csv', Buffer.from(orders, 'latin1')), '--fleet', fleet]);
  expect(text.split('\r\n').slice(1)).toEqual([
    'van,0,start,,planned,08:30:00,08:30:00,08:30:00,0,0,0,',
    "van,1,delivery,'=Café,planned,09:00:00,09:00:00,09:10:00,0,-0.1,14.455,",
    'van,2,end,,planned,09:40:00,09:40:00,09:40:00,0,0,28.911,',
    '',
  ]);
  expect(stderr).toContain('orders.csv: is not Unicode');
  expect(stderr).toContain('orders.csv, column F "Phone": is not a known column');
});

test('does every order of the samples, alike from CSV and from the workbook', async () => {
  const [csv, workbook] = await Promise.all([solve(SAMPLES), solve(['examples/day.xlsx'])]);
  expect(workbook.text).toBe(csv.text);
  const deliveries = rowsIn(csv.text).filter(({ Type, Status }) => Type === 'delivery' && Status === 'planned');
  expect(deliveries).toHaveLength(10);
});

test('follows the roads of a map in GeoJSON', async () => {
  const { text, stderr } = await solve([...SAMPLES, '--map', 'examples/town.osm'], 'plan.geojson');
  const features: { geometry: { coordinates: number[][] }; properties: Record<string, string> }[] =
    JSON.parse(text).features;
  const lines = features
    .filter(({ properties }) => properties.Type === 'route')
    .map(({ geometry }) => geometry.coordinates);
  // The town's streets run north or east, as few of the straight lines between its stops do.
  const slanting = lines.flatMap((line) =>
    line.slice(1).filter(([x, y], at) => x !== line[at][0] && y !== line[at][1]),
  );
  expect(lines).toHaveLength(2);
  expect(slanting).toEqual([]);
  expect(stderr).toContain('"Speed (km/h)": is not used, because the roads give the driving times');
});

test.each(['solve', 'validate'])('%s names the file, row, column and cause of an ambiguous value', async (command) => {
  const orders = saved('orders.csv', 'Friday\n\nID,Lat,Lon,From\na,45,-20,9.30');
  const { code, stdout, stderr } = await dray([command, orders, '--fleet', 'examples/fleet.csv']).done;
  expect(code).toBe(2);
  expect(stdout + stderr).toContain(`error: ${orders}, row 4, column D "From": is ambiguous as a time`);
});
