// A fixed cost or a choice of source needs a bound on each flow that it switches. The tighter, the better the relaxation.
import { groupByKey, membersOf } from '../../../base/typed-arrays.js';
import { NONE } from '../../../engine/problem.js';
import { valueOf, type Limit, type Network, type Stock } from '../network.js';

/** A maximum beyond this stands for "unlimited". */
const VAST = 1e8;

/** What drives the flows of a network, by which they can be bounded. */
export interface Drivers {
  /** By stock: the most that it gains from consuming. */
  readonly needs: Float64Array;
  /** The most that other minimums can push through the network, beyond those needs. */
  readonly reserve: number;
  readonly order: readonly number[];
  /** Some cheapest plan keeps within the caps that follow. Otherwise they are a guess, and the reserve may have to grow. */
  readonly isSafe: boolean;
}

/**
 * Take a cheapest plan with the least flow, and split it into paths. If no path earns money, each helps some minimum that
 * is not exceeded, or it could be cut. So a customer gets at most its own need, plus the minimums of all else.
 */
export function driversOf(network: Network): Drivers {
  const { stocks, blocks, limits, arcCosts, transforms } = network;
  const demands = new Set(stocks.map(({ demand }) => demand));
  const pushes = [
    ...blocks.flatMap(({ ranges }, block) => (demands.has(block) ? [] : ranges.filter(({ penalty }) => penalty > 0))),
    ...limits,
  ];
  const reserve = pushes.reduce((sum, limit) => sum + volumeOf(limit), 0);
  const needs = Float64Array.from(stocks, (stock) => needOf(network, stock));
  const earns =
    arcCosts.some((cost) => cost < 0) ||
    blocks.some(({ unitCosts }, block) => !demands.has(block) && unitCosts.coefs.some((cost) => cost < 0)) ||
    limits.some(({ terms }) => terms.coefs.some((coef) => coef < 0)) ||
    needs.includes(Infinity);
  const order = inOrderFromSinks(network);
  // A transform turns what is pushed into more, and a by-product is pushed too.
  const multiplies = transforms.some(({ outputs }) => outputs > 1 || reserve > 0 || order.length < stocks.length);
  return { needs: needs.map((need) => (need < Infinity ? need : 0)), reserve, order, isSafe: !earns && !multiplies };
}

/** By column: what the stock that it adds to can pass on. */
export function capsOf({ stocks, arcCosts, transforms }: Network, { needs, order, reserve }: Drivers): Float64Array {
  const total = needs.reduce((sum, need) => sum + need, reserve);
  const caps = new Float64Array(arcCosts.length).fill(Infinity);
  const takeIn = (stock: number, intake: number): void => {
    const { supplies, produced, consumed, balancesItself } = stocks[stock];
    supplies.columns.forEach((column, i) => (caps[column] = Math.min(caps[column], intake / supplies.coefs[i])));
    if (produced && (consumed || !balancesItself)) caps[produced.columns[0]] = intake;
    if (consumed && !balancesItself) caps[consumed.columns[0]] = needs[stock] + reserve;
  };
  for (const stock of order) {
    const { uses, consumed } = stocks[stock];
    const intake = valueOf(uses, caps) + (consumed ? needs[stock] + reserve : 0);
    takeIn(stock, transforms.length > 0 ? intake : Math.min(intake, total));
  }
  const isOrdered = new Set(order);
  for (const stock of stocks.keys()) if (!isOrdered.has(stock)) takeIn(stock, total);
  return caps;
}

/** Infinity if it earns from each unit, and no penalty puts an end to that. */
function needOf({ blocks }: Network, { demand, consumed }: Stock): number {
  if (demand === NONE || consumed!.columns.length === 0) return 0;
  const { ranges, unitCosts } = blocks[demand];
  const [scale] = consumed!.coefs;
  const revenue = -(unitCosts.coefs[0] ?? 0) / scale;
  let [need, satiety] = [0, Infinity];
  for (const { terms, min, max, penalty } of ranges) {
    const perUnit = (terms.coefs[0] ?? 0) / scale;
    if (penalty > 0 && perUnit > 0) need = Math.max(need, min / perUnit);
    if (penalty * perUnit >= revenue && perUnit > 0 && max / perUnit < VAST) satiety = Math.min(satiety, max / perUnit);
  }
  return revenue > 0 ? Math.max(need, satiety) : need;
}

/** The most flow that it can take to reach a limit's minimum. */
function volumeOf({ terms, min, max }: Limit): number {
  const lightest = terms.coefs.reduce((least, coef) => Math.min(least, Math.abs(coef)), Infinity);
  return Math.max(0, min, -max) / lightest;
}

/** Each stock after all that it sends to. Those on a cycle, or upstream of one, are missing. */
function inOrderFromSinks({ stocks, arcCosts }: Network): number[] {
  const outlets = new Int32Array(arcCosts.length);
  for (const { supplies } of stocks) for (const column of supplies.columns) outlets[column]++;
  const users = stocks.flatMap(({ uses }, stock) => uses.columns.map(() => stock));
  const usersOf = groupByKey(Int32Array.from(stocks.flatMap(({ uses }) => uses.columns)), arcCosts.length);
  const waits = stocks.map(({ uses }) => uses.columns.reduce((sum, column) => sum + outlets[column], 0));
  const order = [...stocks.keys()].filter((stock) => waits[stock] === 0);
  for (const stock of order) {
    for (const column of stocks[stock].supplies.columns) {
      for (const use of membersOf(usersOf, column)) if (--waits[users[use]] === 0) order.push(users[use]);
    }
  }
  return order;
}
