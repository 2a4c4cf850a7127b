// Works out which tasks a graph has, as its lists become known, and what each is given.
import { invalid } from '../../base/errors.js';
import { remembered } from '../../base/memo.js';
import { showValue } from '../../schema/trail.js';
import type { Axis, Graph, Source, Step } from '../graph.js';

/** An item's number on each axis, by the axis's id. */
type Place = Readonly<Record<string, number>>;

export interface Outcome<T = unknown> {
  /** It is shared, and must be copied before any step sees it. */
  readonly value: T;
  /** False if a resumed run has it from the run before. */
  readonly isFresh: boolean;
}

/** Does a step for one combination of items. */
export type DoStep = (step: Step, indices: readonly number[], input: Outcome) => Promise<Outcome>;

export class Conductor {
  private readonly results = new Map<string, Promise<Outcome>>();
  private readonly lists = new Map<string, Promise<Outcome<readonly unknown[]>>>();

  constructor(
    private readonly graph: Graph,
    private readonly flowInput: unknown,
    private readonly doStep: DoStep,
  ) {}

  /** Each step's results, by its name. Each task starts once its own needs are met. */
  async conduct(): Promise<{ result: unknown; byStep: Map<string, unknown> }> {
    const { steps, returned } = this.graph;
    const all = await Promise.all(
      steps.map((step) => this.spread(step.axes, {}, (place) => this.resultOf(step, place))),
    );
    const byStep = new Map(
      steps.map(({ name, axes }, at) => [name, axes.length > 0 ? all[at].value : all[at].value[0]]),
    );
    return { result: returned && (await this.valueOf(returned, {})).value, byStep };
  }

  /** Visits every combination of the axes' items, with the last axis changing fastest. */
  private async spread(
    axes: readonly Axis[],
    place: Place,
    visit: (place: Place) => Promise<Outcome>,
    gridSize = 1,
  ): Promise<Outcome<unknown[]>> {
    if (axes.length === 0) return visit(place).then(({ value, isFresh }) => ({ value: [value], isFresh }));
    const [axis, ...rest] = axes;
    const list = await this.listOf(axis, place);
    const size = gridSize * list.value.length;
    const { maxItems } = this.graph;
    if (size > maxItems)
      throw invalid(axis.id, `makes ${size} items${gridSize > 1 ? ' in a grid' : ''}, and maxItems is ${maxItems}`);
    const innerSize = rest[0]?.level === axis.level ? size : 1;
    const parts = await Promise.all(
      list.value.map((_, index) => this.spread(rest, { ...place, [axis.id]: index }, visit, innerSize)),
    );
    return {
      value: parts.flatMap(({ value }) => value),
      isFresh: list.isFresh || parts.some(({ isFresh }) => isFresh),
    };
  }

  private listOf(axis: Axis, place: Place): Promise<Outcome<readonly unknown[]>> {
    return remembered(this.lists, keyOf(axis.id, axis.list.axes, place), async () => {
      const { value, isFresh } = await this.valueOf(axis.list, place);
      if (!Array.isArray(value))
        throw invalid(axis.id, `needs a list, but got ${value === undefined ? 'undefined' : showValue(value)}`);
      return { value, isFresh };
    });
  }

  private async valueOf(source: Source, place: Place): Promise<Outcome> {
    switch (source.kind) {
      case 'step':
        return this.resultOf(source.step, place);
      case 'each': {
        const { value, isFresh } = await this.listOf(source.axis, place);
        return { value: value[place[source.axis.id]], isFresh };
      }
      case 'join':
        return remembered(this.results, keyOf(source.label, source.axes, place), () =>
          this.spread(source.joined, place, (inner) => this.valueOf(source.of, inner)),
        );
    }
  }

  private resultOf(step: Step, place: Place): Promise<Outcome> {
    return remembered(this.results, keyOf(step.name, step.axes, place), async () => {
      const needed = await Promise.all(step.needs.map(([, source]) => this.valueOf(source, place)));
      const input = {
        value: this.inputOf(
          step,
          needed.map(({ value }) => value),
        ),
        isFresh: needed.some(({ isFresh }) => isFresh),
      };
      return this.doStep(
        step,
        step.axes.map(({ id }) => place[id]),
        input,
      );
    });
  }

  private inputOf({ needs, app, definition }: Step, values: readonly unknown[]): unknown {
    if (needs.length === 0) return this.flowInput;
    if (app) return values[0];
    return Array.isArray(definition.options.needs)
      ? values
      : Object.fromEntries(needs.map(([key], at) => [key, values[at]]));
  }
}

function keyOf(name: string, axes: readonly Axis[], place: Place): string {
  return `${name} ${axes.map(({ id }) => place[id]).join()}`;
}
