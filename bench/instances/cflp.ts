// Reads OR-Library's facility location instances and checks plans for them. It shares no code with Dray's own reader.

/** Dray's amounts are 32-bit floats. */
const TOLERANCE = 1e-6;

export interface Shipment {
  readonly source: string;
  readonly destination: string;
  readonly amount: number;
}

export class FacilityInstance {
  readonly sites: number;
  readonly customers: number;
  private readonly numbers: readonly number[];

  constructor(text: string) {
    [this.sites, this.customers, ...this.numbers] = text.trim().split(/\s+/).map(Number);
  }

  /** The plan's cost, or else what is wrong with it. */
  check(shipments: readonly Shipment[]): number | string {
    const { sites, numbers } = this;
    const [sent, got] = [new Float64Array(sites), new Float64Array(this.customers)];
    const rowOf = (customer: number): number => 2 * sites + customer * (sites + 1);
    let cost = 0;
    for (const { source, destination, amount } of shipments) {
      const [site, customer] = [source, destination].map((id) => Number(id.split('-')[1]) - 1);
      if (sent[site] === 0) cost += numbers[2 * site + 1];
      sent[site] += amount;
      got[customer] += amount;
      cost += (numbers[rowOf(customer) + 1 + site] * amount) / numbers[rowOf(customer)];
    }
    const short = got.findIndex((amount, customer) => Math.abs(amount - numbers[rowOf(customer)]) > TOLERANCE * amount);
    const full = sent.findIndex((amount, site) => amount > numbers[2 * site] * (1 + TOLERANCE));
    if (short >= 0) return `customer ${short + 1} does not get its demand`;
    return full >= 0 ? `site ${full + 1} sends more than it can` : cost;
  }
}
