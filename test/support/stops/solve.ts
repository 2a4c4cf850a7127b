import { lastValueFrom, toArray } from 'rxjs';
import { expect } from 'vitest';
import type { RunContext } from '../../../src/models/model.js';
import { stops } from '../../../src/models/stops/index.js';
import { contextWith } from '../solve.js';
import { expectedVehicle, referenceOf } from './oracle-output.js';
import type { Settings } from './oracle-route.js';
import { judge } from './oracle.js';

export interface Extras {
  readonly solveType?: 'Evaluate' | 'ReOptimise';
  /** By vehicle. */
  readonly routes?: string[][];
  readonly options?: object;
  readonly context?: Partial<RunContext>;
}

export function requestOf(input: any, settings: Settings, { solveType, routes = [], options }: Extras) {
  const request = stops.request.fromJson({
    input: typeof input === 'string' ? input : JSON.stringify(input),
    settings: Object.entries(settings).map(([name, value]) => ({ name, value: String(value) })),
    routes: routes.map((stopIds, vehicle) => ({ vehicleId: input.vehicles[vehicle].id, stopIds })),
    solveType,
    options,
  });
  return stops.request.decode(stops.request.encode(request));
}

/** Every plan of a run, as a client would read it. */
export async function stream(input: any, settings: Settings = {}, extras: Extras = {}) {
  const updates = stops.solve(requestOf(input, settings, extras), contextWith(extras.context ?? {}));
  const plans = (await lastValueFrom(updates.pipe(toArray()))).filter(({ kind }) => kind !== 'heartbeat');
  return plans.map(({ response: sent }) => {
    const response = stops.response.decode(stops.response.encode(sent));
    const output = JSON.parse(response.output!);
    const [solution] = output.solutions;
    const routes: string[][] = solution.vehicles.map(({ id, route }: any) =>
      route.map(({ stop }: any) => stop.id).filter((it: string) => it !== `${id}-start` && it !== `${id}-end`),
    );
    const unplanned: string[] = solution.unplanned.map(({ id }: any) => id);
    return { ...response, objective: response.objective!, output, solution, routes, unplanned };
  });
}

export type Answer = Awaited<ReturnType<typeof stream>>[number];

export function validate(input: any, settings: Settings = {}, extras: Extras = {}) {
  return stops.validate(requestOf(input, settings, extras), contextWith(extras.context ?? {}));
}

/** The final plan of a short search. Every plan that it streams is held to the oracle, and is no dearer than the last. */
export async function solve(input: any, settings: Settings = {}, extras: Extras = {}): Promise<Answer> {
  const options = { maxIterations: 400, minIntervalSeconds: 0, ...extras.options };
  const answers = await stream(input, settings, { ...extras, options });
  answers.forEach((answer, at) => {
    expect(expectTrue(input, settings, answer).broken.flat()).toEqual([]);
    expect(answer.infeasibilities).toEqual([]);
    expect(answer.objective).toBeLessThanOrEqual(answers[at - 1]?.objective ?? Infinity);
  });
  return answers.at(-1)!;
}

export async function evaluate(input: any, routes: string[][], settings: Settings = {}): Promise<Answer> {
  return (await stream(input, settings, { solveType: 'Evaluate', routes }))[0];
}

/** Equal but for rounding. */
export function about(value: number) {
  return expect.closeTo(value, -Math.log10(2e-5 + 2e-11 * Math.abs(value)));
}

/** Holds the objective and each field of the plan to the oracle's, and returns the oracle's verdict. */
export function expectTrue(input: any, settings: Settings, answer: Answer) {
  const verdict = judge(input, settings, answer.routes);
  const { terms, value, days } = verdict;
  const { objective, unplanned, vehicles } = answer.solution;
  expect(objective.objectives.map((term: any) => ({ base: 0, ...term }))).toEqual(
    terms.map(({ name, factor, base }) => ({ name, factor, base: about(base), value: about(factor * base) })),
  );
  expect([objective.value, answer.objective, answer.progress!.objective]).toEqual(Array(3).fill(about(value)));
  expect(unplanned).toEqual(verdict.unplanned.map(referenceOf).sort((a: any, b: any) => (a.id < b.id ? -1 : 1)));
  expect(vehicles).toEqual(days.map((day) => expectedVehicle(input, settings, day)));
  return verdict;
}
