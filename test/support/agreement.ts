import { expect } from 'vitest';
import type { SolutionResponse_Route } from '../../src/gen/dray/routing/v1/solution.js';
import type { PlanValuation, RouteValuation, Violation } from './oracle/types.js';
import type { Outcome, Reason } from './outcome.js';

/** Allows for the response's 32-bit floats. */
export function isClose(actual: number, expected: number): boolean {
  return Math.abs(actual - expected) <= 1e-4 + 2e-7 * Math.abs(expected);
}

/** The places where `actual` lacks what `expected` has. Arrays must be equally long. */
export function differences(actual: any, expected: any, path = ''): string[] {
  const differs = () => [`${path}: got ${JSON.stringify(actual)}, expected ${JSON.stringify(expected)}`];
  if (typeof expected === 'number') return isClose(actual, expected) ? [] : differs();
  if (typeof expected !== 'object' || actual === undefined) return actual === expected ? [] : differs();
  if (Array.isArray(expected) && actual.length !== expected.length) return differs();
  return Object.keys(expected).flatMap((key) => differences(actual[key], expected[key], `${path}.${key}`));
}

/** Fails with the whole list in its message. */
export function expectNone(problems: string[]): void {
  if (problems.length > 0) expect.fail(problems.join('\n'));
}

function expectedRoute({ vehicleId, visits, tracks, compartmentIds, fixedCost }: RouteValuation, firstId: number) {
  return {
    vehicleId,
    fixedCost: [fixedCost],
    stops: visits.map(({ taskId, locationId, job }, position) => ({
      id: firstId + position,
      sequence: position,
      taskId,
      locationId,
      jobId: job?.id ?? `Shift:${vehicleId}`,
      compartmentId: compartmentIds[position],
      attributes: tracks.map(({ dimId, stops }) => ({ dimId, ...stops[position] })),
    })),
    interStops: visits.slice(1).map((_, position) => ({
      fromStopId: firstId + position,
      toStopId: firstId + position + 1,
      attributes: tracks.map(({ dimId, legs }) => ({ dimId, ...legs[position] })),
    })),
    transitRuleAttributes: tracks.flatMap(({ dimId, breaks }) =>
      breaks.map(({ from, to, ...taken }) => ({ ...taken, dimId, fromStopId: firstId + from, toStopId: firstId + to })),
    ),
  };
}

/** Breaks may be listed in any order. */
function withSortedBreaks<Route extends Pick<SolutionResponse_Route, 'transitRuleAttributes'>>(route: Route): Route {
  return {
    ...route,
    transitRuleAttributes: route.transitRuleAttributes.toSorted((a, b) => a.ruleId.localeCompare(b.ruleId)),
  };
}

function matches(reason: Reason, { key, taskId, dimId, limit = -1, value = -1, other }: Violation): boolean {
  return (
    differences(reason, { key, taskId, limit, value, count: 1, ...(dimId && { dimId }) }).length === 0 &&
    (other === undefined || reason.constrainingTaskIds.includes(other))
  );
}

function violationDifferences(reasons: Reason[], violations: Violation[]): string[] {
  return [
    ...violations
      .filter((violation) => !reasons.some((reason) => matches(reason, violation)))
      .map((violation) => `not reported: ${JSON.stringify(violation)}`),
    ...reasons
      .filter((reason) => !violations.some((violation) => matches(reason, violation)))
      .map((reason) => `wrongly reported: ${JSON.stringify(reason)}`),
  ];
}

/** Holds a message to the slow evaluator's account of the same routes: every stop, leg, break and violation. */
export function expectAgreement(outcome: Outcome, valuation: PlanValuation): void {
  const { routes, objective, progress } = outcome.response;
  const listed = valuation.routes.filter(({ visits }) => progress!.isFinal || visits.length > 2);
  let stopCount = 0;
  const expected = {
    routes: listed.map((route) => {
      stopCount += route.visits.length;
      return withSortedBreaks(expectedRoute(route, stopCount - route.visits.length));
    }),
    objective: valuation.objective,
    progress: {
      unservedJobs: valuation.unserved.length,
      usedVehicles: valuation.routes.filter(({ visits }) => visits.length > 2).length,
    },
  };
  const onRoutes = new Set(routes.flatMap(({ stops }) => stops.map(({ taskId }) => taskId)));
  const breaches = outcome.reasons.filter(({ taskId }) => onRoutes.has(taskId));
  expectNone([
    ...differences({ routes: routes.map(withSortedBreaks), objective, progress }, expected).slice(0, 6),
    ...violationDifferences(breaches, valuation.violations),
  ]);
  expect(Math.abs(outcome.objective - valuation.objective)).toBeLessThan(1e-4 + 1e-9 * valuation.objective);
}
