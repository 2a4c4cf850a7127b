import type { Random } from '../../dist/engine/random.js';

/** Kilometres east and north of the city's centre. */
export interface Site {
  readonly x: number;
  readonly y: number;
}

interface District extends Site {
  readonly spreadKm: number;
  readonly share: number;
}

const RADIUS_KM = 13;
const SUBURBS = 14;
const CENTRE = { longitude: -1.55, latitude: 53.8 };
const KM_PER_DEGREE = { longitude: 65.7, latitude: 111.2 };

export function geocodeOf({ x, y }: Site): typeof CENTRE {
  const degrees = (axis: keyof typeof CENTRE, km: number): number =>
    Number((CENTRE[axis] + km / KM_PER_DEGREE[axis]).toFixed(5));
  return { longitude: degrees('longitude', x), latitude: degrees('latitude', y) };
}

export function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random.next();
}

export function pickByShare<T extends { readonly share: number }>(random: Random, items: readonly T[]): T {
  let left = random.next() * items.reduce((sum, { share }) => sum + share, 0);
  return items.find(({ share }) => (left -= share) < 0) ?? items[items.length - 1];
}

/** A dense centre, suburbs around it and a thin scatter over all. No site is over 20 km from the centre. */
export class City {
  readonly depot: Site;
  private readonly districts: readonly District[];

  constructor(private readonly random: Random) {
    const centre = { x: 0, y: 0 };
    this.depot = this.around(centre, 5);
    const suburbs = Array.from({ length: SUBURBS }, () => ({
      ...this.around(centre, between(random, 3, RADIUS_KM)),
      spreadKm: between(random, 1.5, 4),
      share: between(random, 2, 7),
    }));
    this.districts = [{ ...centre, spreadKm: 3, share: 20 }, ...suburbs, { ...centre, spreadKm: 20, share: 15 }];
  }

  nextSite(): Site {
    const district = pickByShare(this.random, this.districts);
    // The mean of two draws thins out towards the district's edge, and leaves no spike at its middle.
    return this.around(district, (district.spreadKm * (this.random.next() + this.random.next())) / 2);
  }

  near(site: Site, mostKm: number): Site {
    return this.around(site, between(this.random, 0, mostKm));
  }

  private around({ x, y }: Site, km: number): Site {
    const bearing = between(this.random, 0, 2 * Math.PI);
    return { x: x + km * Math.sin(bearing), y: y + km * Math.cos(bearing) };
  }
}
