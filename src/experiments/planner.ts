import { setImmediate } from 'node:timers/promises';
import type { Apps } from '../apps/apps.js';
import type { Catalog, Target } from '../apps/catalog.js';
import { AppInputs } from '../apps/inputs.js';
import { BUILT_IN, type Options } from '../apps/options.js';
import { launchOf, toRow, type NewRow, type RunInput } from '../apps/run-rows.js';
import { fieldError, within } from '../base/errors.js';
import { remembered } from '../base/memo.js';
import { SEED_OPTION } from '../formats/apps/solver-options.js';
import type { Caller } from '../runs/caller.js';
import { PRIORITY } from '../runs/store/tables.js';
import { NO_PLACEMENT, type Placement } from './trials.js';

/** Other calls are served after this many are planned. */
const RUNS_AT_ONCE = 500;

export interface PlannedTrial {
  readonly row: NewRow;
  readonly placement: Placement;
}

export interface Wish extends Partial<Pick<Placement, 'optionSet' | 'scenarioId'>> {
  readonly target: Target;
  readonly input: RunInput;
  readonly options: Options;
  /** Where the options were given, for errors. */
  readonly place: string;
}

/** Gathers an experiment's runs. It looks each name up once, so all the runs of an instance get the same version. */
export class Planner {
  readonly trials: PlannedTrial[] = [];
  private readonly targets = new Map<string, Promise<Target>>();
  private readonly inputs = new Map<string, Promise<RunInput>>();
  private readonly repetitions = new Map<string, number>();

  constructor(
    private readonly apps: Apps,
    private readonly caller: Caller,
    private readonly appId: string,
  ) {}

  /** Before any are made. */
  checkCount(count: number, path: string): void {
    const { maxExperimentRuns: most } = this.apps.plant.executor.limits;
    if (count > most)
      throw fieldError('exhausted', path, `makes ${count} runs, which is too many (maxExperimentRuns is ${most})`);
  }

  instance(id: string, path: string): Promise<Target> {
    return remembered(this.targets, `instance ${id}`, () => this.read((catalog) => catalog.target(id, path)));
  }

  version(id: string, path: string): Promise<Target> {
    return remembered(this.targets, `version ${id}`, async () => ({
      version: await this.read((catalog) => catalog.version(id, path)),
    }));
  }

  input(id: string, path: string): Promise<RunInput> {
    return remembered(this.inputs, id, () => new AppInputs(this.apps, this.caller).resolve(this.appId, id, path));
  }

  async inputIds(setId: string, path: string): Promise<string[]> {
    return (await this.read(({ inputSets }) => inputSets.get(setId, path))).inputIds;
  }

  async add({ target, input, options, place, optionSet = '', scenarioId = '' }: Wish): Promise<void> {
    const key = JSON.stringify([target.instance?.id, target.version.id, input.id, optionSet, scenarioId]);
    const repetition = this.repetitions.get(key) ?? 0;
    this.repetitions.set(key, repetition + 1);
    const make = (given: Options): NewRow =>
      toRow(target, { input, options: given }, this.caller.owner, PRIORITY.experiment);
    let row = await within(place, () => make(options));
    // With one seed, a solver's repeats would show only how the machine's speed varies.
    const needsSeed =
      target.version.manifest!.type === BUILT_IN && !(SEED_OPTION in launchOf({ launch: row.launch! }).options);
    if (repetition > 0 && needsSeed) row = make({ ...options, [SEED_OPTION]: String(repetition) });
    this.trials.push({ row, placement: { ...NO_PLACEMENT, inputId: input.id, optionSet, scenarioId, repetition } });
    if (this.trials.length % RUNS_AT_ONCE === 0) await setImmediate();
  }

  private read<T>(work: (catalog: Catalog) => Promise<T>): Promise<T> {
    return this.apps.read(this.appId, this.caller.owner, work);
  }
}
