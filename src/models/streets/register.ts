import type { Collection, Model, OffloadSite, Vehicle } from '../../gen/dray/streets/v1/streets.js';
import { IdTable } from '../routing/catalogue.js';

/** A model's things by id. Everything else knows them by their positions. */
export interface Register {
  readonly collections: IdTable<Collection>;
  readonly sites: IdTable<OffloadSite>;
  readonly vehicles: IdTable<Vehicle>;
}

export function registerOf({ collections, offloadSites, vehicles }: Model): Register {
  const table = <Item extends { readonly id: string }>(noun: string, items: readonly Item[]): IdTable<Item> =>
    new IdTable(
      noun,
      items,
      items.map(({ id }) => id),
    );
  return {
    collections: table('collection', collections),
    sites: table('site', offloadSites),
    vehicles: table('vehicle', vehicles),
  };
}
