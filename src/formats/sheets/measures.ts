import { showValue } from '../../schema/trail.js';
import { isSameMeasure, measureOf, PLAIN_LOAD, type MeasureHeader } from './measure-header.js';
import { amountReader, type Reader } from './quantities.js';
import { Refusal, type Column, type Sheet } from './sheet.js';
import { findUnit, simplify, type Unit } from './units.js';

/** One thing that orders take up and vehicles have room for. Both readers give it in the same unit. */
export interface Measure {
  readonly name: string;
  readonly unit: string | undefined;
  readonly load: Reader<number>;
  readonly capacity: Reader<number>;
}

interface Candidate extends MeasureHeader {
  readonly column: Column;
}

/** Pairs each load of the orders with the fleet's capacity for it. */
export function matchMeasures(orders: Sheet, fleet: Sheet): Measure[] {
  const [all, allCapacities] = [candidatesOf(orders), candidatesOf(fleet)];
  const loads = distinct(
    orders,
    all.filter((it) => it.isCertain || counterpart(it, allCapacities)?.isCertain),
  );
  const capacities = distinct(
    fleet,
    allCapacities.filter((it) => it.isCertain || (it.name !== 'weight' && counterpart(it, loads))),
  );
  const pairs = new Map(loads.map((load) => [load, counterpart(load, capacities)]));

  const lone = loads.filter((load) => !pairs.get(load));
  const spare = capacities.filter((capacity) => ![...pairs.values()].includes(capacity));
  if (lone.length === 1 && spare.length === 1 && [lone[0].name, spare[0].name].includes(PLAIN_LOAD)) {
    pairs.set(lone.pop()!, spare.pop());
  }
  for (const { column, name } of lone) {
    const header = showValue(name === PLAIN_LOAD ? 'Capacity' : `Capacity ${name}`);
    const unmatched = spare.map((it) => showValue(it.column.header)).join(', ');
    if (spare.length === 0) orders.warn({ column }, `limits nothing, because the fleet has no column ${header}`);
    else orders.error({ column }, `matches none of the fleet's ${unmatched}; name the one for it ${header}`);
  }
  if (lone.length === 0) {
    for (const { column } of spare) fleet.warn({ column }, 'limits nothing, because the orders have no such load');
  }
  return Array.from(pairs, ([load, capacity]) => toMeasure(orders, load, fleet, capacity));
}

function candidatesOf(sheet: Sheet): Candidate[] {
  return sheet.columns.flatMap((column) => {
    const header = column.meaning ? undefined : measureOf(column.header, sheet.role);
    return header ? { ...header, column } : [];
  });
}

function counterpart({ name }: Candidate, others: readonly Candidate[]): Candidate | undefined {
  return others.find((other) => isSameMeasure(name, other.name));
}

function distinct(sheet: Sheet, candidates: readonly Candidate[]): Candidate[] {
  return candidates.filter((candidate) => {
    const first = counterpart(candidate, candidates)!;
    if (first !== candidate) sheet.refuseTwin(candidate.column, first.column);
    sheet.take(candidate.column);
    return first === candidate;
  });
}

/** Its unit is the orders'. A header with no unit shares that of the other. */
function toMeasure(orders: Sheet, load: Candidate, fleet: Sheet, capacity: Candidate | undefined): Measure {
  const stated = load.unitText === undefined ? (capacity ?? load) : load;
  const { unit, unitText } = stated;
  const name = load.name === PLAIN_LOAD ? (capacity?.name ?? load.name) : load.name;
  /** How many of the measure's unit make one of this. */
  const factorOf = (text: string): number | undefined => {
    const other: Unit | undefined = findUnit(text);
    if (other && other.kind === unit?.kind) return other.size / unit.size;
    const isOwn = (own = ''): boolean =>
      own === text || (simplify(text) !== '' && isSameMeasure(simplify(own), simplify(text)));
    return isOwn(unitText) || isOwn(name) ? 1 : undefined;
  };
  const mismatch =
    unitText === undefined ? 'has a unit, so the header must name one too' : `cannot be converted to ${unitText}`;
  const readerOf = (sheet: Sheet, candidate: Candidate | undefined): Reader<number> => {
    const own = candidate?.unitText === undefined ? 1 : factorOf(candidate.unitText);
    if (own === undefined) sheet.error({ column: candidate?.column }, `${mismatch}, the unit of the orders`);
    return amountReader(sheet, candidate?.column, (value, suffix) => {
      const factor = suffix === undefined ? (own ?? 1) : factorOf(suffix);
      return factor === undefined ? new Refusal(mismatch) : value * factor;
    });
  };
  return { name, unit: unit?.symbol ?? unitText, load: readerOf(orders, load), capacity: readerOf(fleet, capacity) };
}
