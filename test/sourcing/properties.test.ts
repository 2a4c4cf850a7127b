import { expect, test } from 'vitest';
import { prepare } from '../../src/models/sourcing/prepare.js';
import { Assayer } from '../../src/models/sourcing/solver/assayer.js';
import { driversOf } from '../../src/models/sourcing/solver/caps.js';
import { heightOf } from '../../src/models/sourcing/solver/cuts.js';
import { Solver } from '../../src/models/sourcing/solver/highs.js';
import { Ledger } from '../../src/models/sourcing/solver/ledger.js';
import { Master } from '../../src/models/sourcing/solver/master.js';
import { Program } from '../../src/models/sourcing/solver/program.js';
import { contextWith } from '../support/solve.js';
import { enumerate } from './oracle.js';
import { randomNetwork } from './random-networks.js';
import { overTheWire, stream } from './support.js';

/** At 657 the dual simplex method gives up. In the last three, limits on sources decide whether the objective is bounded. */
const SEEDS = [...Array.from({ length: 150 }, (_, seed) => seed + 1), 657, 1158, 2811, 4085];
const sum = (rows: any[], ...fields: string[]) =>
  rows.reduce((total, row) => fields.reduce((it, field) => it + row[field], total), 0);
const slack = (value: number) => 1e-5 + 1e-7 * Math.abs(value);

function expectSound(response: any) {
  const { assignments, nodeFlows, nodeProductFlows, nodeProductTransformAssignments: transforms } = response;
  const items = (field: string, nodeId?: string) =>
    transforms.filter((it: any) => it.nodeId === (nodeId ?? it.nodeId)).flatMap((it: any) => it[field]);
  for (const { nodeId, productId, inFlow, outFlow, productionAmount, consumptionAmount } of nodeProductFlows) {
    const own = (rows: any[]) =>
      sum(
        rows.filter((it) => it.productId === productId),
        'amount',
      );
    const [arriving, leaving] = ['destination', 'source'].map((end) =>
      own(assignments.filter((it: any) => it[end] === nodeId)),
    );
    const balance =
      arriving +
      productionAmount +
      own(items('outputItems', nodeId)) -
      leaving -
      consumptionAmount -
      own(items('inputItems', nodeId));
    expect([inFlow - arriving, outFlow - leaving, balance].filter((it) => Math.abs(it) > slack(arriving))).toEqual([]);
  }
  const atNodes = sum(
    nodeFlows,
    'flowCost',
    'fixedCost',
    'productFlowCost',
    'productFixedCost',
    'productionPenalty',
    'productionCost',
    'consumptionPenalty',
    'consumptionCost',
  );
  const total =
    sum(assignments, 'cost') +
    atNodes +
    sum([...items('inputItems'), ...items('outputItems')], 'cost', 'fixedCost', 'penaltyCost');
  expect(Math.abs(total - response.objective)).toBeLessThan(slack(total));
}

test('random networks conserve flow, add up, keep under their bounds, and equal enumeration', async () => {
  const seen = { optimal: 0, infeasible: 0, unbounded: 0 };
  const wrong: unknown[] = [];
  for (const seed of SEEDS) {
    const model = randomNetwork(seed);
    const least = enumerate(model);
    const outcome = await stream({ model, options: { minIntervalSeconds: 0 } }).catch((error: Error) => error.message);
    const expected = least === Infinity ? 'infeasible' : least === -Infinity ? 'unbounded' : 'optimal';
    seen[expected]++;
    if (typeof outcome === 'string') {
      if (
        !outcome.includes({ infeasible: 'cannot all hold', unbounded: 'unbounded objective', optimal: '\0' }[expected])
      )
        wrong.push({ seed, least, outcome });
      continue;
    }
    outcome.forEach(expectSound);
    const { objective, optimalityGap } = outcome.at(-1);
    const isOrderly = outcome.every(
      (it, i) =>
        it.lowerBound <= Math.min(it.objective, least + slack(least)) && !(it.objective > outcome[i - 1]?.objective),
    );
    if (!(Math.abs(objective - least) < slack(objective)) || optimalityGap !== 0 || !isOrderly)
      wrong.push({ seed, least, objective, optimalityGap, isOrderly });
  }
  expect(wrong).toEqual([]);
  expect([seen.optimal > 90, seen.infeasible > 1, seen.unbounded > 1]).toEqual([true, true, true]);
}, 600_000);

test('every cut is under every opening, and the master alone finds the best', async () => {
  const solver = await Solver.load();
  let closed = 0;
  for (const seed of SEEDS) {
    const { network } = (await prepare(overTheWire({ model: randomNetwork(seed) }), contextWith({}))).prepared!
      .compiled;
    const program = new Program(network, driversOf(network));
    const assayerOf = () => new Assayer(solver, program, new Ledger(network, Infinity, () => undefined));
    const [all, led] = [assayerOf(), assayerOf()];
    const openings = Array.from({ length: 2 ** program.gates.length }, (_, bits) =>
      Float64Array.from(program.gates, (_, gate) => 1 - ((bits >> gate) & 1)),
    );
    const assays = openings.map((opening) => all.assay(opening));
    if (assays.some(({ cost }) => cost === Infinity) || program.gates.length === 0) continue;
    led.assay(openings[0]);
    const master = new Master(led);
    master.relax();
    master.branch(0);
    const flows = assays.map(({ cost, opening }) => cost - all.fixedCostOf(opening));
    expect(
      [...all.cuts, ...led.cuts].every((cut) =>
        openings.every((opening, i) => heightOf(cut, opening) < flows[i] + slack(flows[i])),
      ),
      `seed ${seed}`,
    ).toBe(true);
    expect(led.ledger.bound, `seed ${seed}`).toBeLessThan(all.best!.cost + slack(all.best!.cost));
    if (led.ledger.bound > all.best!.cost - 10 * slack(all.best!.cost)) closed++;
  }
  expect(closed).toBeGreaterThan(100);
});
