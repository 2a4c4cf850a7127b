import { fieldError, invalid } from '../base/errors.js';
import { Input, type CreateInputSetRequest, type InputSet } from '../gen/dray/apps/v1/apps.js';
import type { Caller } from '../runs/caller.js';
import { toTime } from '../runs/rows.js';
import { checkLastingRoom } from '../runs/store/retention.js';
import { PRIORITY } from '../runs/store/tables.js';
import type { Apps } from './apps.js';
import { LATEST, isBuiltIn, type Catalog } from './catalog.js';
import { checkNamed, idFrom } from './names.js';
import { launchOf, type RunInput } from './run-rows.js';

const PAST_RUNS = { usual: 20, most: 1000 };
const MOST_INPUTS = 10_000;

/** One key's inputs and input sets. */
export class AppInputs {
  constructor(
    private readonly apps: Apps,
    private readonly caller: Caller,
  ) {}

  async create(given: Input): Promise<Input> {
    const { apps, caller } = this;
    const { appId, content } = given;
    const named = checkNamed({ ...given, id: given.id || idFrom(given.name) });
    await apps.read(appId, caller.owner, (catalog) => this.checkRoom(catalog, content.length));
    const { hash: digest, bytes: size } = await apps.store.contents.keep(content);
    return apps.write(appId, caller.owner, async ({ inputs }) => {
      for (const id of given.id ? [] : [named.id, `${named.id}-${digest.slice(0, 8)}`]) {
        const earlier = await inputs.find(id);
        if (earlier?.digest === digest) return earlier;
        if (earlier === undefined)
          return inputs.put(Input.fromPartial({ appId, ...named, id, digest, size }), { contentHash: digest });
      }
      return inputs.add(Input.fromPartial({ appId, ...named, digest, size }), { contentHash: digest });
    });
  }

  async get(appId: string, id: string): Promise<Input> {
    const input = await this.apps.read(appId, this.caller.owner, ({ inputs }) => inputs.get(id));
    return { ...input, content: await this.apps.store.contents.read(input.digest) };
  }

  remove(appId: string, id: string): Promise<void> {
    return this.apps.write(appId, this.caller.owner, async ({ inputs, inputSets }) => {
      await inputs.get(id);
      const user = (await inputSets.list()).find(({ inputIds }) => inputIds.includes(id));
      if (user) throw fieldError('conflict', 'id', `is in the input set ${user.id}`, id);
      await inputs.remove(id);
    });
  }

  /** A kept input, or that of a past run. Call it outside any transaction. */
  async resolve(appId: string, id: string, path: string): Promise<RunInput> {
    const { apps, caller } = this;
    const { runs, contents } = apps.store;
    const kept = await apps.read(appId, caller.owner, ({ inputs }) => inputs.find(id));
    if (kept) return kept;
    const run = await runs.find(id, caller.seesAll ? undefined : caller.owner);
    if (run?.appId === appId) return { id, digest: run.inputHash!, ...launchOf(run).input };
    const request = run?.model === appId && isBuiltIn(appId) && (await runs.request(id));
    if (!request)
      throw id
        ? fieldError('not-found', path, `names no input or past run of the app ${appId}`, id)
        : invalid(path, 'is required');
    const { hash: digest, bytes: size } = await contents.keep(request);
    return { id, name: run.title, digest, size, encodedRequest: true };
  }

  async createSet(request: CreateInputSetRequest): Promise<InputSet> {
    const { apps, caller } = this;
    const { appId } = request;
    const named = checkNamed(request);
    const inputIds = await apps.read(appId, caller.owner, (catalog) => this.chooseIds(catalog, request));
    const inputs: RunInput[] = [];
    for (const [at, id] of inputIds.entries()) inputs.push(await this.resolve(appId, id, `input_ids[${at}]`));
    return apps.write(appId, caller.owner, async (catalog) => {
      for (const input of inputs) {
        if (await catalog.inputs.find(input.id)) continue;
        await catalog.inputs.put(Input.fromPartial({ ...input, appId, name: input.name || input.id }), {
          contentHash: input.digest,
        });
      }
      await this.checkRoom(catalog, 0);
      return catalog.inputSets.add({ appId, ...named, inputIds });
    });
  }

  private async chooseIds(catalog: Catalog, request: CreateInputSetRequest): Promise<string[]> {
    const { inputIds, instanceId, startTime, endTime, maximumRuns } = request;
    if (inputIds.length === 0) {
      if (!instanceId) throw invalid('input_ids', 'must not be empty, unless there is an instance_id');
      return this.pastRuns(catalog, request);
    }
    if (instanceId || startTime || endTime || maximumRuns)
      throw invalid('input_ids', 'cannot be used with instance_id, start_time, end_time or maximum_runs');
    if (inputIds.length > MOST_INPUTS) throw invalid('input_ids', `must have at most ${MOST_INPUTS} entries`);
    const again = inputIds.findIndex((id, at) => inputIds.indexOf(id) < at);
    if (again >= 0) throw invalid(`input_ids[${again}]`, 'is listed twice', inputIds[again]);
    return inputIds;
  }

  /** The newest, from the oldest of them on. */
  private async pastRuns(catalog: Catalog, request: CreateInputSetRequest): Promise<string[]> {
    const { appId, maximumRuns } = request;
    if (maximumRuns > PAST_RUNS.most) throw invalid('maximum_runs', `must be at most ${PAST_RUNS.most}`, maximumRuns);
    const { id: instanceId } = await catalog.instance(request.instanceId);
    const [since, until] = [toTime('start_time', request.startTime), toTime('end_time', request.endTime)];
    const hasPlainRuns = catalog.isBuiltIn && instanceId === LATEST;
    let query = catalog.db.selectFrom('runs').select('id').where('priority', '=', PRIORITY.live);
    query = query.where((run) =>
      run.or([
        run.and({ appId, instanceId }),
        ...(hasPlainRuns ? [run('appId', 'is', null).and('model', '=', appId)] : []),
      ]),
    );
    if (!this.caller.seesAll) query = query.where('owner', '=', this.caller.owner);
    if (since !== undefined) query = query.where('createdAt', '>=', since);
    if (until !== undefined) query = query.where('createdAt', '<', until);
    const rows = await query
      .orderBy('createdAt', 'desc')
      .limit(maximumRuns || PAST_RUNS.usual)
      .execute();
    if (rows.length === 0) throw fieldError('not-found', 'instance_id', 'has no runs in that time', instanceId);
    return rows.map(({ id }) => id).reverse();
  }

  private checkRoom({ db }: Catalog, bytes: number): Promise<void> {
    return checkLastingRoom(db, bytes, this.apps.plant.executor.limits.maxStoredMib);
  }
}
