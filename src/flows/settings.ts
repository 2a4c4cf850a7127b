// The settings of a flow and of its steps, taken from the config and checked.
import { z } from 'zod';
import { readSchedule, type Timetable } from '../apps/timetable.js';
import { DrayError, type Fault } from '../base/errors.js';
import { parseDuration, toSeconds } from '../base/settings/duration.js';
import { suggest } from '../base/suggest.js';
import { explainIssue, mapping } from '../formats/zod-faults.js';
import type { Environment, FlowDefinition, Resources, StepDefinition } from './define/types.js';
import { ENVIRONMENT } from './environments/declaration.js';

const USUAL_RETRIES = 3;
const USUAL_MAX_ITEMS = 1000;
/** A Node timer can wait no longer. */
const MOST_SECONDS = 24 * 24 * 3600;

const whole = (least: number, most: number): z.ZodNumber => {
  const rule = `must be a whole number from ${least} to ${most}`;
  return z.number().min(least, rule).max(most, rule).refine(Number.isInteger, rule);
};
const SECONDS = z
  .union(
    [
      z.number(),
      z.string().transform((text) => (/^[\d.]+$/.test(text) ? Number(text) : toSeconds(parseDuration(text) ?? NaN))),
    ],
    'must be seconds, or a time such as 1m30s',
  )
  .refine(
    (seconds) => seconds >= 0 && seconds <= MOST_SECONDS,
    'must be seconds, or a time such as 1m30s, of up to 24 days',
  );
const TIMES = whole(0, 1000);
const RETRY = z.preprocess(
  (given) => (typeof given === 'object' ? given : { times: given === true ? undefined : given || 0 }),
  mapping({ times: TIMES.default(USUAL_RETRIES), delay: SECONDS.default(0) }),
);
const RESOURCES = z.preprocess(
  (given) => (given === true ? {} : given || undefined),
  mapping({
    cpu: z.number().positive('must be above 0').default(1),
    memory: whole(0, 1e9).default(0),
    gpu: whole(0, 1000).default(0),
  }).optional(),
);
const OPTION_VALUE = z.union([z.string(), z.number(), z.boolean()], 'must be text, a number, or true or false');

export interface AppCall {
  readonly appId: string;
  readonly instanceId: string;
  readonly options: Readonly<Record<string, string | number | boolean>>;
  readonly secretsCollectionId?: string;
}

export interface StepSettings {
  readonly description: string;
  readonly repeat?: number;
  readonly retry: { readonly times: number; readonly delay: number };
  readonly timeoutSeconds?: number;
  readonly catches: boolean;
  readonly environment?: Environment;
  readonly remote?: Required<Resources>;
  readonly app?: AppCall;
}

export interface FlowSettings {
  readonly environment?: Environment;
  readonly schedule?: Timetable;
  readonly maxParallel: number;
  readonly maxItems: number;
}

const COMMON_KEYS = ['description', 'when', 'repeat', 'retry', 'timeout', 'catch', 'needs'];
const KEYS = {
  code: [...COMMON_KEYS, 'environment', 'remote'],
  python: [...COMMON_KEYS, 'environment', 'remote', 'script', 'output'],
  app: [...COMMON_KEYS, 'app', 'instance', 'options', 'secrets', 'from', 'fullRun'],
  flow: [
    'description',
    'params',
    'files',
    'config',
    'input',
    'environment',
    'schedule',
    'maxParallel',
    'maxItems',
    'profile',
  ],
};

export function stepSettings(
  name: string,
  kind: StepDefinition['kind'],
  options: StepDefinition['options'],
  config: unknown,
  faults: Fault[],
): StepSettings {
  const read = reader(`step ${name}`, options ?? {}, KEYS[kind], config, faults);
  if (kind === 'python') read('script', z.string());
  if (!['function', 'undefined'].includes(typeof options?.when))
    faults.push({ path: `step ${name}: when`, message: 'must be a function' });
  const app = kind === 'app' && {
    appId: read('app', z.string()),
    instanceId: read('instance', z.string().default('latest')),
    options: read('options', z.record(z.string(), OPTION_VALUE).default({})),
    secretsCollectionId: read('secrets', z.string().optional()),
  };
  return {
    description: read('description', z.string().default('')),
    repeat: read('repeat', whole(1, 10_000).optional()),
    retry: read('retry', RETRY),
    timeoutSeconds: read('timeout', SECONDS.refine((seconds) => seconds !== 0, 'must be above 0').optional()),
    catches: read('catch', z.boolean().default(false)),
    ...(app
      ? { app }
      : { environment: read('environment', ENVIRONMENT.optional()), remote: read('remote', RESOURCES) }),
  };
}

export function flowSettings(flow: FlowDefinition, config: unknown, faults: Fault[]): FlowSettings {
  const { name: _, steps: __, returned: ___, ...options } = flow;
  const read = reader('flow', options, KEYS.flow, config, faults);
  const SCHEDULE = z.preprocess(
    (given) => (typeof given === 'string' ? { cron: given } : given),
    mapping({ cron: z.string(), timeZone: z.string().optional() }).optional(),
  );
  const given = read('schedule', SCHEDULE);
  let schedule: Timetable | undefined;
  try {
    schedule = given && readSchedule(given.cron, given.timeZone, 'flow: schedule');
  } catch (error) {
    faults.push(...(error as DrayError).faults);
  }
  return {
    environment: read('environment', ENVIRONMENT.optional()),
    schedule,
    maxParallel: read('maxParallel', whole(-1e6, 10_000).default(0)),
    maxItems: read('maxItems', whole(0, 1e6).default(USUAL_MAX_ITEMS)),
  };
}

/** After a fault, what it gives is not to be used. */
function reader(
  place: string,
  options: object,
  known: readonly string[],
  config: unknown,
  faults: Fault[],
): <T>(key: string, schema: z.ZodType<T>) => T {
  for (const key of Object.keys(options))
    if (!known.includes(key))
      faults.push({ path: `${place}: ${key}`, message: `is not a setting; ${suggest(key, known)}` });
  return (key, schema) => {
    let value = (options as Record<string, unknown>)[key];
    try {
      if (typeof value === 'function') value = value(config);
    } catch (error) {
      faults.push({
        path: `${place}: ${key}`,
        message: `cannot be taken from the config: ${(error as Error).message}`,
      });
      return undefined as never;
    }
    const { data, error } = schema.safeParse(value, { reportInput: true });
    for (const issue of error?.issues ?? [])
      faults.push(...explainIssue(issue, (path) => `${place}: ${[key, ...path].join('.')}`));
    return data!;
  };
}
