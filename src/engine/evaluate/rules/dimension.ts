import type { Dimension } from '../../problem.js';
import { Course } from '../dimension/course.js';
import { Leeway } from '../dimension/leeway.js';
import { earliestOf, StartChooser, startSpans } from '../dimension/start-time.js';
import { Walk } from '../dimension/walk.js';
import type { Route } from '../route.js';
import type { Rule, Verdict } from '../verdict.js';

/** One dimension: its transits and amounts, windows, capacity and breaks, and their costs. */
export class DimensionRule implements Rule {
  readonly course: Course;
  private readonly walk: Walk;
  private readonly leeway = new Leeway();
  private readonly chooser: StartChooser;

  constructor(route: Route, index: number) {
    this.course = new Course(route, index, route.problem.dimensions[index]);
    this.walk = new Walk(this.course);
    this.chooser = new StartChooser(this.walk, this.leeway);
  }

  check(route: Route, verdict: Verdict): void {
    const { course, walk } = this;
    course.read(route, verdict);
    const earliest = earliestStart(route, course.index);
    if (course.dimension.kind === 'time') this.walkInTime(route, earliest, verdict);
    else walk.run(earliest + (hasPreload(course.dimension) ? this.preload(route) : 0), verdict);
    verdict.cost += course.cost;
    verdict.charge(walk.windowCost + walk.breaks.cost + course.setupCost, false);
    if (course.hasTargets) verdict.charge(walk.earlyCost, true);
  }

  private walkInTime(route: Route, earliest: number, verdict: Verdict): void {
    const { walk } = this;
    walk.run(earliest, undefined, this.leeway);
    const { excess, windowCost } = walk;
    const known = verdict.breaches.length;
    const start =
      excess > 0 || windowCost > 0
        ? this.chooser.choose(startSpans(route, this.course.index), verdict.rigour)
        : earliest;
    if (walk.start !== start || walk.excess > 0 || verdict.details !== undefined) walk.run(start, verdict);
    // A rough choice can turn out worse than none, where the delay moves a break.
    if (verdict.rigour === 'rough' && excess === 0 && (walk.excess > 0 || walk.windowCost > windowCost)) {
      verdict.breaches.length = known;
      walk.run(earliest);
    }
  }

  private preload(route: Route): number {
    const amounts = this.course.taskAmount;
    let preload = 0;
    for (let stop = 1; stop < route.last; stop++) {
      if (amounts[stop] < 0 && route.standsAlone(stop)) preload -= amounts[stop];
    }
    return preload;
  }
}

export function hasPreload({ kind, hasNoPreload }: Dimension): boolean {
  return kind === 'capacity' && !hasNoPreload;
}

export function earliestStart(route: Route, dimension: number): number {
  const isTime = route.problem.dimensions[dimension].kind === 'time';
  return earliestOf(isTime ? startSpans(route, dimension) : route.type.start.demands[dimension].windows);
}
