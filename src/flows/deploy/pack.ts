// A flow as an app's archive, which holds all that it needs.
import { stringify } from 'yaml';
import { packFiles } from '../../apps/archive.js';
import { MANIFEST_FILE } from '../../apps/manifest.js';
import type { Store } from '../../runs/store/store.js';
import type { RunOptions } from '../define/types.js';
import { Environments } from '../environments/registry.js';
import { isLocked, resolveSteps } from '../environments/steps.js';
import { descriptorsOf } from '../launch/files.js';
import { packCode, type Launch } from '../launch/launch.js';
import { typeOf } from '../launch/params.js';
import type { ResolvedProfile } from '../profile.js';
import { checkTags } from '../store/records.js';
import { encodeValue, plainJson } from '../values.js';
import { FROZEN_FILE, environmentPath, filePath, type Frozen } from './frozen.js';

export type DeployOptions = Pick<RunOptions, 'tags' | 'environment'> & { readonly log: (line: string) => void };

/** `store` is where its environments are resolved, and need not be where it is pushed. */
export async function packFlow(
  launch: Launch,
  store: Store,
  { bucket, usesWorkers }: ResolvedProfile,
  options: DeployOptions,
): Promise<Uint8Array> {
  const { graph, params, config, files } = launch;
  const { tags = [], log } = options;
  checkTags(tags);
  const environments = options.environment === false ? {} : await resolveSteps(new Environments(store), graph, log);
  const frozen: Frozen = { params, config, files: descriptorsOf(files), environments, tags, bucket, usesWorkers };
  const packed = new Map([
    [MANIFEST_FILE, Buffer.from(stringify(manifestOf(launch)))],
    [FROZEN_FILE, encodeValue(frozen, 'flow').bytes],
    ...Object.values(files).map(({ hash, bytes }) => [filePath(hash), bytes] as const),
  ]);
  for (const { hash } of Object.values(environments).filter(isLocked))
    packed.set(environmentPath(hash), await store.contents.read(hash));
  return packFiles([...(await packCode(launch)), ...[...packed].map(([path, bytes]) => ({ path, bytes }))]);
}

/** Each parameter is an option. Those that a run leaves out are taken from the frozen values, which may be of any size. */
function manifestOf({ flow, graph, params }: Launch): object {
  const items = Object.entries(flow.params ?? {}).map(([name, param]) => {
    const type = typeOf(param, params[name]);
    const isScalar = type !== 'json' && type !== 'list';
    const value = params[name];
    return {
      name,
      description: param.help,
      option_type: isScalar ? type : 'string',
      default: isScalar && value !== undefined && param.showDefault !== false ? plainJson(value, name) : undefined,
      required: param.required === true && value === undefined,
    };
  });
  const schedule = graph.schedule && { cron: graph.schedule.cron, time_zone: graph.schedule.timeZone };
  return { type: 'flow', files: ['**'], schedule, configuration: { options: { strict: true, items } } };
}
