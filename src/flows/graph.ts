// A flow's steps as a checked graph, with every setting worked out.
import { DrayError, type Fault } from '../base/errors.js';
import { remembered } from '../base/memo.js';
import { suggest } from '../base/suggest.js';
import type { AnyNeed } from './define/need.js';
import type { FlowDefinition, StepDefinition } from './define/types.js';
import { flowSettings, stepSettings, type FlowSettings, type StepSettings } from './settings.js';

const NAME = {
  pattern: /^[a-z][\w-]{0,63}$/i,
  rule: 'must be up to 64 letters, digits, hyphens or underscores, and begin with a letter',
};

/** One fan-out. Those of the same level form a grid; one of a higher level is nested in those below. */
export interface Axis {
  readonly id: string;
  readonly level: number;
  readonly list: Source;
}

/** How a need's value is had, for a task that has an item on each of `axes`. */
export type Source = { readonly label: string; readonly axes: readonly Axis[] } & (
  | { readonly kind: 'step'; readonly step: Step }
  | { readonly kind: 'each'; readonly axis: Axis }
  | { readonly kind: 'join'; readonly of: Source; readonly joined: readonly Axis[] }
);

export interface Step extends StepSettings {
  readonly name: string;
  readonly definition: StepDefinition;
  readonly needs: readonly (readonly [key: string, source: Source])[];
  /** The names of the steps that it needs. */
  readonly after: readonly string[];
  /** Outermost first. */
  readonly axes: readonly Axis[];
}

export interface Graph extends FlowSettings {
  readonly name: string;
  readonly description: string;
  /** Each comes after those that it needs. */
  readonly steps: readonly Step[];
  readonly returned?: Source;
}

/** Throws with every fault that it finds. */
export function buildGraph(flow: FlowDefinition, config: unknown): Graph {
  return new GraphBuilder(flow, config).build();
}

class GraphBuilder {
  private readonly faults: Fault[] = [];
  private readonly steps = new Map<string, Step>();
  private readonly axes = new Map<string, Axis>();
  /** The steps that are being built, each needed by the one before. */
  private readonly trail: string[] = [];

  constructor(
    private readonly flow: FlowDefinition,
    private readonly config: unknown,
  ) {}

  build(): Graph {
    const { flow, faults } = this;
    const { name, description = '', steps } = flow;
    if (!NAME.pattern.test(name))
      faults.push({ path: 'flow', message: `has a name that ${NAME.rule}`, value: JSON.stringify(name) });
    if (steps.length === 0) faults.push({ path: 'flow', message: 'has no steps' });
    for (const [at, step] of steps.entries()) {
      if (!NAME.pattern.test(step.name))
        faults.push({ path: 'step', message: `has a name that ${NAME.rule}`, value: JSON.stringify(step.name) });
      if (steps.findIndex((other) => other.name === step.name) < at)
        faults.push({ path: `step ${step.name}`, message: 'is declared twice' });
      this.stepOf(step);
    }
    const returned = flow.returned && this.sourceOf(flow.returned, 'returns');
    if (returned?.axes.length)
      faults.push({ path: 'returns', message: `names ${returned.label}, which is fanned out; add join()` });
    const settings = flowSettings(flow, this.config, faults);
    if (faults.length > 0) throw new DrayError('invalid', faults);
    return { name, description, steps: [...this.steps.values()], returned, ...settings };
  }

  private stepOf(definition: StepDefinition): Step {
    const { name, kind, options } = definition;
    return remembered(this.steps, name, () => {
      this.trail.push(name);
      const needs = this.needsOf(definition).flatMap(([key, need]) => {
        const source = this.sourceOf(need, `step ${name}: ${kind === 'app' ? 'from' : `needs.${key}`}`);
        return source ? [[key, source] as const] : [];
      });
      this.trail.pop();
      if (kind === 'code' && typeof definition.run !== 'function')
        this.faults.push({ path: `step ${name}`, message: 'needs its options and then a function' });
      const axes = [...new Set(needs.flatMap(([, source]) => source.axes))].sort((a, b) => a.level - b.level);
      const after = [...new Set(needs.map(([, { label }]) => label.split('.')[0]))];
      return { name, definition, needs, after, axes, ...stepSettings(name, kind, options, this.config, this.faults) };
    });
  }

  private needsOf({ name, kind, options }: StepDefinition): [string, AnyNeed][] {
    const { needs, from } = options ?? {};
    if (kind !== 'app') {
      if (typeof (needs as Partial<AnyNeed> | undefined)?.each !== 'function') return Object.entries(needs ?? {});
      this.faults.push({
        path: `step ${name}: needs`,
        message: 'must be a list of steps, or an object of them, even for one',
      });
      return [];
    }
    if (needs === undefined && !Array.isArray(from)) return from === undefined ? [] : [['', from]];
    this.faults.push({
      path: `step ${name}`,
      message: 'is an app step, which can follow only one step, named by from',
    });
    return [];
  }

  private sourceOf(need: AnyNeed, path: string): Source | undefined {
    const refuse = (message: string): undefined => void this.faults.push({ path, message });
    if (typeof need?.step !== 'string') return refuse('must be a step; needs is a list of steps, or an object of them');
    if (need.owner !== this.flow) return refuse(`names the step ${need.step} of another flow`);
    const definition = this.flow.steps.find(({ name }) => name === need.step);
    if (!definition)
      return refuse(
        `names no step; ${suggest(
          need.step,
          this.flow.steps.map(({ name }) => name),
        )}`,
      );
    if (this.trail.includes(need.step))
      return refuse(
        `makes a cycle: ${[...this.trail.slice(this.trail.indexOf(need.step)), need.step].join(' needs ')}`,
      );

    const step = this.stepOf(definition);
    let source: Source = { kind: 'step', step, label: step.name, axes: step.axes };
    for (const operation of need.operations) {
      const label: string = `${source.label}.${operation}()`;
      const level: number = source.axes.at(-1)?.level ?? 0;
      if (operation === 'each') {
        const axis = remembered(this.axes, label, (): Axis => ({ id: label, level: level + 1, list: source }));
        source = { kind: 'each', axis, label, axes: [...source.axes, axis] };
      } else {
        if (level === 0) return refuse(`joins ${source.label}, which is not fanned out`);
        const outer: Axis[] = source.axes.filter((axis) => axis.level < level);
        source = { kind: 'join', of: source, joined: source.axes.slice(outer.length), label, axes: outer };
      }
    }
    return source;
  }
}
