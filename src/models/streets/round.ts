import { NONE } from '../../engine/problem.js';
import type { Model } from '../../gen/dray/streets/v1/streets.js';
import type { Direction } from '../../roads/blocks/blocks.js';
import { District } from '../../roads/blocks/district.js';
import { standAt, type Stand } from '../../roads/blocks/kerb.js';
import { findPasses, type Pass } from './passes.js';
import type { Register } from './register.js';
import type { Survey } from './survey.js';
import { Tariff } from './tariff.js';

/** A stop between a route's start and its end. */
export type Call = { readonly collection: number; readonly direction: Direction } | { readonly site: number };

/** What one vehicle does. It is never empty. */
export interface Itinerary {
  readonly vehicle: number;
  readonly calls: readonly Call[];
}

/** A sound model, laid out on its streets. */
export class Round {
  readonly tariff: Tariff;
  readonly passes: readonly Pass[];
  /** By collection; NONE for one that is unmatched. */
  readonly passOf: Int32Array;
  /** By collection and direction. A place is always the same object, so that legs can be remembered by their ends. */
  private readonly stands: (Stand | undefined)[];

  constructor(
    readonly model: Model,
    readonly register: Register,
    readonly survey: Survey,
  ) {
    this.tariff = new Tariff(model.configuration);
    this.passes = findPasses(model, register, survey.kerbs);
    this.passOf = new Int32Array(model.collections.length).fill(NONE);
    this.stands = Array.from({ length: 2 * model.collections.length }, () => undefined);
    this.passes.forEach(({ services }, pass) => {
      for (const { direction, collections } of services) {
        for (const collection of collections) {
          this.passOf[collection] = pass;
          this.stands[2 * collection + direction] = standAt(survey.kerbs[collection]!, direction);
        }
      }
    });
  }

  standOf(call: Call): Stand {
    return 'site' in call ? this.survey.sites[call.site] : this.stands[2 * call.collection + call.direction]!;
  }

  /** Undefined if `isOver` comes first. */
  district(isOver: () => boolean): District | undefined {
    const { matcher, sites, starts, ends } = this.survey;
    const stands = [...this.stands.filter((stand) => stand !== undefined), ...sites, ...starts, ...ends];
    return District.around(matcher.map, this.tariff.weighing, stands, isOver);
  }
}
