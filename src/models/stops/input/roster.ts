import { NONE } from '../../../engine/problem.js';
import type { Entry } from './fields/top.js';
import type { Found, Reference } from './fields/values.js';
import { counted } from '../../wording.js';

export type Draft = { id?: Found<string> } & Partial<Record<string, Found<unknown>>>;

/** The stops or the vehicles of an input, sound or not, by position and by id. */
export class Roster<D extends Draft> {
  private readonly positions = new Map<string, number>();

  constructor(
    private readonly noun: 'stop' | 'vehicle',
    readonly entries: readonly Entry<D>[],
  ) {
    entries.forEach(({ id, draft }, position) => {
      if (id === undefined) return;
      const first = this.positions.get(id);
      if (first === undefined) this.positions.set(id, position);
      else draft.id?.place.error(`must be unique, but ${entries[first].place.path} has the same id`, id);
    });
  }

  has(id: string): boolean {
    return this.positions.has(id);
  }

  /** NONE, and an error, if there is no such id. */
  positionOf({ id, place }: Reference): number {
    const position = this.positions.get(id);
    if (position === undefined) place.error(`must name a ${this.noun} of the input, but this id is unknown`, id);
    return position ?? NONE;
  }

  /** Warns where a field is given without the one that it needs. A default serves its purpose if any entry can use it. */
  warnOfLone(field: keyof D & string, needed: keyof D & string): void {
    const lone = new Set(this.entries.map(({ draft }) => draft[field]));
    for (const { draft } of this.entries) if (draft[needed]) lone.delete(draft[field]);
    for (const given of lone) if (given?.value) given.place.warn(`has no effect without a ${needed}`);
  }
}

/** Reads a list that has a value for each of the entries. */
export function readColumn<T>(
  column: Found<(((id: string | undefined) => Found<T>) | undefined)[]> | undefined,
  entries: readonly Entry<unknown>[],
  noun: 'stop' | 'vehicle',
): (Found<T> | undefined)[] {
  if (!column?.value) return [];
  const { value: cells, place } = column;
  if (cells.length === entries.length) return cells.map((read, position) => read?.(entries[position].id));
  place.error(
    `must have a value for each ${noun}, ${entries.length} in all, but has ${counted(cells.length, 'value')}`,
  );
  return [];
}
