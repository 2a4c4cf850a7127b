import { describe, expect, it } from 'vitest';
import { Checker } from '../../bench/checker.js';
import { gapPlot, meanCurve } from '../../bench/compare/plot.js';
import { score } from '../../bench/compare/score.js';
import { gapTable } from '../../bench/compare/table.js';
import { converse } from '../../bench/solvers/peers.js';
import { isMet } from '../../bench/targets/findings.js';

const ending = (gap: number, first = 1) => ({
  curve: [
    { seconds: first, gap: 50 },
    { seconds: 5, gap },
  ],
});
const HUNG = { failure: 'hung' } as const;
const ABSENT = { failure: 'not installed', detail: 'run setup' } as const;
const SOLVERS = ['Dray', 'Peer', 'Absent'];
const ROWS = [
  {
    name: 'a',
    stops: 10,
    best: 1200,
    scores: [
      [ending(1), ending(2)],
      [ending(4), ending(8)],
      [ABSENT, ABSENT],
    ],
  },
  {
    name: 'b|c',
    stops: 20,
    best: 7.5,
    scores: [
      [ending(3), ending(4)],
      [ending(0), HUNG],
      [ABSENT, ABSENT],
    ],
  },
];

describe('a run', () => {
  // Two customers on a line, 1 and 4 from the depot: 8 on one route, 10 on two.
  const van = { depot: 0, window: undefined, capacity: 2, fixedCost: 0, distanceCost: 1 };
  const checker = new Checker({
    nodeIds: ['0', '1', '2'],
    legs: {
      points: [
        [0, 0],
        [1, 0],
        [4, 0],
      ],
      rounding: 'none',
    },
    speed: undefined,
    orders: [1, 2].map((node) => ({ load: 1, dropoff: { id: String(node), node, service: 0, window: undefined } })),
    fleet: [van, van],
  });
  const plan = (seconds: number, ...routes: string[]) => ({
    seconds,
    routes: routes.map((visits, vehicle) => ({ vehicle, visits: visits.split('') })),
  });
  const scored = (...plans) => score(plans, checker, 8, 10);

  it('is scored by its complete plans, each better than the last', () => {
    expect(scored(plan(1, '1'), plan(2, '1', '2'), plan(3, '12'), plan(4, '2', '1'))).toEqual({
      curve: [
        { seconds: 2, gap: 25 },
        { seconds: 3, gap: 0 },
      ],
    });
  });

  it('gets no credit for a late plan', () => {
    expect(scored(plan(10.1, '1', '2'), plan(10.3, '12'))).toEqual({ curve: [{ seconds: 10.1, gap: 25 }] });
  });

  it('has no figure without a complete plan, or with any bad one', () => {
    expect(scored()).toEqual({ failure: 'no plan' });
    expect(scored(plan(1, '1'))).toEqual({ failure: 'no plan', detail: 'it left out 1 of the orders' });
    expect(scored(plan(1, '12', '2'), plan(2, '12'))).toMatchObject({ failure: 'invalid plan' });
  });
});

describe('the table', () => {
  const lines = gapTable(SOLVERS, ROWS).replaceAll(/ +/g, ' ').split('\n');

  it('averages over seeds and instances, and never over a failure', () => {
    expect(lines.slice(2, 5)).toEqual([
      '| a | 10 | 1,200 | 1.50% | 6.00% | not installed |',
      '| b\\|c | 20 | 7.50 | 3.50% | hung (1 of 2) | not installed |',
      '| **Mean** | | | **2.50%** | – | – |',
    ]);
  });

  it('sets a peer against Dray on just the instances that both solved', () => {
    expect(lines.slice(6)).toEqual([
      '- On the 1 instance that both solved: Dray 1.50%, Peer 6.00%, a ratio of 0.25.',
      '- Absent, not installed: run setup.',
    ]);
  });
});

describe('the plot', () => {
  it('begins a curve when every run has a plan, and ends it at the limit', () => {
    const curve = meanCurve([ending(1, 0.5), ending(2, 2)], 10);
    expect([curve[0], curve.at(-1)]).toEqual([
      { seconds: 2, gap: 50 },
      { seconds: 10, gap: 1.5 },
    ]);
  });

  it('draws the solvers that have results, on the instances that they share', () => {
    const svg = gapPlot(SOLVERS, ROWS, 10)!;
    expect(svg.match(/<polyline/g)).toHaveLength(2);
    expect(svg).toContain('over 1 instance<');
    expect(svg).not.toContain('Absent');
  });

  it('has a place for a gap below zero, and is not drawn from nothing', () => {
    expect(gapPlot(['Dray'], [{ ...ROWS[0], scores: [[ending(-1)]] }], 10)).not.toMatch(/NaN|Infinity/);
    expect(gapPlot(['Dray'], [{ ...ROWS[0], scores: [[HUNG]] }], 10)).toBeUndefined();
  });
});

describe('a peer', () => {
  const peer = (script: string, task = {}, patienceMs = 30_000) =>
    converse([process.execPath, '-e', script], task, patienceMs);
  const echo = 'console.log("a warning"); process.stdin.pipe(process.stdout)';

  it('answers with plans, or with the reason why it cannot', () => {
    expect(peer(echo, { seconds: 1, routes: [] })).toEqual([{ seconds: 1, routes: [] }]);
    expect(peer(echo, { failure: 'cannot express' })).toEqual({ failure: 'cannot express' });
  });

  it('that hangs or crashes is shown as such', () => {
    expect(peer('setInterval(() => {}, 1000)', {}, 100)).toEqual({ failure: 'hung' });
    expect(peer('console.error("trace\\ncause"); process.exit(1)')).toEqual({ failure: 'crashed', detail: 'cause' });
  });
});

it('a target is met up to its bound, and not by a figure that is missing', () => {
  const verdicts = [1, 1.01, Infinity, NaN].map((value) => isMet({ name: '', value, atMost: 1, show: String }));
  expect(verdicts).toEqual([true, false, false, false]);
});
