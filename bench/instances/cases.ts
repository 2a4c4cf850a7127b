import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import type { Instance, Rounding } from '../../dist/formats/benchmarks/instance.js';
import { refusal } from '../refusal.js';
import { readBestKnown } from './best-known.js';
import { hasShipments, readInstance, readText } from './files.js';
import { pricePublishedPlan } from './published-plan.js';

export interface Case {
  readonly name: string;
  /** The customers' visits: loading at the depot is not counted. */
  readonly stops: number;
  readonly instance: Instance;
  readonly best: number;
}

export interface Selection {
  readonly only?: RegExp | undefined;
  readonly sizes?: readonly [least: number, most: number] | undefined;
  readonly rounding?: Rounding | undefined;
}

/** A folder's instances, smallest first. All are read now, so that a bad file ends the run before any solving. */
export function readCases(folder: string, { only, sizes = [0, Infinity], rounding }: Selection): Case[] {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) throw refusal(folder, 'is not a folder');
  const bestKnown = readBestKnown(folder);
  const cases = readdirSync(folder)
    .sort()
    .flatMap((file): Case[] => {
      const { name, ext } = parse(file);
      const [path, solution] = [join(folder, file), join(folder, `${name}.sol`)];
      const listing = bestKnown.get(resolve(path));
      const hasSolution = existsSync(solution);
      // A .txt may well be a licence, so it counts only if something vouches for it.
      const isInstance = listing || /^\.vrp$/i.test(ext) || (/^\.txt$/i.test(ext) && hasSolution);
      if (!isInstance || only?.test(name) === false) return [];

      const instance = readInstance(path, rounding ?? listing?.rounding);
      const stops = instance.orders.length * (hasShipments(instance) ? 2 : 1);
      if (stops < sizes[0] || stops > sizes[1]) return [];
      if (!listing && !hasSolution) throw refusal(path, 'has no row in a best-known.csv, and no .sol file');
      const best = listing?.bestOf(instance) ?? pricePublishedPlan(instance, readText(solution));
      return [{ name, stops, instance, best }];
    });
  if (cases.length === 0) throw refusal(folder, 'holds no instance that matches');
  return cases.sort((a, b) => a.stops - b.stops);
}
