import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CsvError, parse } from 'csv-parse/sync';
import { ROUNDINGS, type Instance, type Rounding } from '../../dist/formats/benchmarks/instance.js';
import { refusal } from '../refusal.js';
import { hasShipments, readText } from './files.js';

type Row = Readonly<Partial<Record<'set' | 'instance' | 'file' | 'best' | 'vehicles' | 'rounding', string>>>;

export interface Listing {
  readonly rounding: Rounding | undefined;
  readonly best: number;
  /** The listed value in the terms of the checker. */
  bestOf(instance: Instance): number;
}

/** PyVRP's mixed-fleet files hold their costs multiplied by this, and their published values do not. */
const MIXED_FLEET_SCALE = 100;

/** The rows of a best-known.csv in the folder or its parent, each with the full path of its file. */
export function readListings(folder: string): { path: string; name: string; listing: Listing }[] {
  const path = [folder, join(folder, '..')].map((place) => join(place, 'best-known.csv')).find(existsSync);
  if (path === undefined) return [];
  return readRows(path).map((row) => {
    if (!row.file || row.best === undefined) throw refusal(path, 'needs a file and a best in every row');
    return {
      path: resolve(dirname(path), row.file),
      name: row.instance ?? row.file,
      listing: listing(`${path} (${row.file})`, row),
    };
  });
}

/** The same by path. */
export function readBestKnown(folder: string): Map<string, Listing> {
  return new Map(readListings(folder).map((it) => [it.path, it.listing]));
}

function readRows(path: string): Row[] {
  try {
    return parse<Row>(readText(path).text, { columns: true, skip_empty_lines: true, trim: true });
  } catch (error) {
    throw error instanceof CsvError ? refusal(path, error.message) : error;
  }
}

function listing(place: string, row: Row): Listing {
  const positive = (column: 'best' | 'vehicles'): number => {
    const value = Number(row[column]);
    if (value > 0 && value < Infinity) return value;
    throw refusal(place, `${column} must be a number above 0`);
  };
  return {
    get rounding() {
      if (!row.rounding || row.rounding === 'given') return undefined;
      const rounding = row.rounding === 'nint' ? 'nearest' : ROUNDINGS.find((name) => name === row.rounding);
      if (!rounding) throw refusal(place, `rounding must be one of given, nint, ${ROUNDINGS.join(', ')}`);
      return rounding;
    },
    get best() {
      return positive('best');
    },
    bestOf(instance) {
      if (hasShipments(instance)) return positive('best') + positive('vehicles') * instance.fleet[0].fixedCost;
      return positive('best') * (row.set === 'hfvrp' ? MIXED_FLEET_SCALE : 1);
    },
  };
}
