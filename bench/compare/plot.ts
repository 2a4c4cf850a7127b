import { count } from '../../dist/cli/numbers.js';
import { deadlineOf } from '../solvers/solver.js';
import { meanGap, scoresOf, solvedBy, type Point, type Row, type Score } from './score.js';

const [WIDTH, HEIGHT] = [720, 400];
const FRAME = { left: 64, right: WIDTH - 24, top: 64, bottom: HEIGHT - 48 };
/** A logarithmic axis has no zero, so smaller gaps are drawn here. */
const LEAST_GAP = 0.01;
const SAMPLES = 120;

/** Mid tones on no background: a page's theme need not be the system's, which is all that an image could ask for. */
const INK = '#787f87';
const STROKES = [
  'stroke="#2f81f7"',
  'stroke="#d9730d" stroke-dasharray="8 4"',
  'stroke="#1a9e77" stroke-dasharray="2 4"',
];

class LogAxis {
  constructor(
    private readonly least: number,
    private readonly most: number,
    private readonly from: number,
    private readonly to: number,
  ) {}

  place(value: number): number {
    const share = Math.log(Math.max(value, this.least) / this.least) / Math.log(this.most / this.least);
    return Number((this.from + share * (this.to - this.from)).toFixed(1));
  }

  ticks(): number[] {
    const ticks: number[] = [];
    for (let power = Math.floor(Math.log10(this.least)); 10 ** power <= this.most * 1.001; power++) {
      ticks.push(...[1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
    }
    return ticks.filter((tick) => tick >= this.least * 0.999 && tick <= this.most * 1.001);
  }
}

/** The mean gap over time, from the moment when every run has a plan. */
export function meanCurve(scores: readonly Score[], limit: number): Point[] {
  const start = Math.max(1e-3, ...scores.map((run) => ('curve' in run ? run.curve[0].seconds : Infinity)));
  const end = deadlineOf(limit);
  return Array.from({ length: SAMPLES + 1 }, (_, sample) => {
    const moment = sample === SAMPLES ? end : start * (end / start) ** (sample / SAMPLES);
    const gap = meanGap(scores, moment);
    return gap === undefined ? [] : [{ seconds: Math.min(moment, limit), gap }];
  }).flat();
}

/** An SVG, over the instances that all the solvers drawn have solved. Undefined if there is none. */
export function gapPlot(solvers: readonly string[], rows: readonly Row[], limit: number): string | undefined {
  // A solver that shares no instance with those before it is left out, rather than emptying the plot.
  const drawn: number[] = [];
  for (const solver of solvers.keys()) if (solvedBy(rows, [...drawn, solver]).length > 0) drawn.push(solver);
  if (drawn.length === 0) return undefined;
  const shared = solvedBy(rows, drawn);
  const curves = drawn.map((solver) => meanCurve(scoresOf(shared, solver), limit));

  const decade = (value: number): number => 10 ** Math.floor(Math.log10(value));
  const gaps = curves.flat().map(({ gap }) => Math.max(gap, LEAST_GAP));
  const earliest = Math.min(limit / 10, ...curves.map(([first]) => first.seconds));
  const x = new LogAxis(decade(earliest), limit, FRAME.left, FRAME.right);
  const y = new LogAxis(decade(Math.min(...gaps)), 10 * decade(Math.max(...gaps)), FRAME.bottom, FRAME.top);
  const title = `Mean gap to the best known cost, over ${count(shared.length, 'instance')}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" role="img" font-family="sans-serif" font-size="13" fill="${INK}">`,
    `<title>${title}</title>`,
    `<text x="${FRAME.left}" y="20" font-size="15" font-weight="bold">${title}</text>`,
    ...grid(x, y),
    ...drawn.flatMap((solver, slot) => {
      const stroke = `fill="none" stroke-width="2.5" stroke-linejoin="round" ${STROKES[slot % STROKES.length]}`;
      const points = curves[slot].map(({ seconds, gap }) => `${x.place(seconds)},${y.place(gap)}`);
      const key = FRAME.left + 140 * slot;
      return [
        `<polyline points="${points.join(' ')}" ${stroke}/>`,
        `<path d="M${key} 42h32" ${stroke}/><text x="${key + 40}" y="46">${solvers[solver]}</text>`,
      ];
    }),
    '</svg>\n',
  ].join('\n');
}

function grid(x: LogAxis, y: LogAxis): string[] {
  const { left, right, top, bottom } = FRAME;
  const rule = (path: string): string => `<path d="${path}" stroke="${INK}" stroke-opacity="0.25"/>`;
  return [
    ...x
      .ticks()
      .flatMap((seconds) => [
        rule(`M${x.place(seconds)} ${top}V${bottom}`),
        `<text x="${x.place(seconds)}" y="${bottom + 20}" text-anchor="middle">${seconds}</text>`,
      ]),
    ...y
      .ticks()
      .flatMap((gap) => [
        rule(`M${left} ${y.place(gap)}H${right}`),
        `<text x="${left - 8}" y="${y.place(gap)}" dy="4" text-anchor="end">${gap === LEAST_GAP ? '≤' : ''}${gap}%</text>`,
      ]),
    `<text x="${(left + right) / 2}" y="${HEIGHT - 8}" text-anchor="middle">Seconds</text>`,
  ];
}
