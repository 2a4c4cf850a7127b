// app.yaml
import { z } from 'zod';
import { DrayError, type Fault } from '../base/errors.js';
import { YamlFile } from '../formats/yaml.js';
import { mapping } from '../formats/zod-faults.js';
import type { Manifest, OptionSpec } from '../gen/dray/apps/v1/apps.js';
import { OPTION_NAME, readOption } from './options.js';
import { innerPath } from './paths.js';
import { readSchedule } from './timetable.js';

export const MANIFEST_FILE = 'app.yaml';

const ENTRY_POINTS = { node: 'main.js', python: 'main.py', java: 'main.jar', go: 'main', flow: 'flow.mjs' } as const;
export type ProgramType = keyof typeof ENTRY_POINTS;

const text = z.string().refine((value) => !value.includes('\0'), 'must not hold a NUL');
const scalar = z.union([text, z.number(), z.boolean()], 'must be text, a number, or true or false');

const OPTION = mapping({
  name: z.string().regex(OPTION_NAME.pattern, OPTION_NAME.rule),
  description: text.optional(),
  option_type: z.enum(['string', 'bool', 'int', 'float']),
  default: scalar.optional(),
  required: z.boolean().optional(),
  additional_attributes: mapping({
    min: z.number().optional(),
    max: z.number().optional(),
    step: z.number().positive('must be above 0').optional(),
    values: z.array(scalar).min(1, 'must not be empty').optional(),
  }).optional(),
  ui: mapping({
    control_type: z.enum(['input', 'slider', 'select']).optional(),
    display_name: text.optional(),
  }).optional(),
});

const APP = mapping({
  type: z.enum(Object.keys(ENTRY_POINTS) as ProgramType[]),
  runtime: text.optional(),
  files: z
    .array(text.min(1, 'must not be empty; a pattern that begins with ! needs quotes'))
    .min(1, 'must not be empty'),
  build: mapping({ command: text, environment: z.record(text, scalar).optional() }).optional(),
  'pre-push': text.optional(),
  python: mapping({
    'pip-requirements': z.union([text, z.array(text)], 'must name a file, or list packages').optional(),
  }).optional(),
  schedule: mapping({ cron: text, time_zone: text.optional() }).optional(),
  execution: mapping({ entrypoint: text.optional() }).optional(),
  configuration: mapping({
    content: mapping({ format: z.enum(['json', 'multi-file']).optional() }).optional(),
    options: mapping({ strict: z.boolean().optional(), items: z.array(OPTION).optional() }).optional(),
  }).optional(),
});

/** What only a push needs. */
export interface Recipe {
  readonly files: readonly string[];
  readonly build?: { readonly command: string; readonly environment: Readonly<Record<string, string>> };
  readonly prePush?: string;
  /** A file, or the packages themselves. */
  readonly requirements?: string | readonly string[];
}

type Path = readonly (string | number)[];

export function readManifest(bytes: Uint8Array, name = MANIFEST_FILE): { manifest: Manifest; recipe: Recipe } {
  const file = new YamlFile(bytes, name);
  const {
    type,
    runtime = '',
    files,
    build,
    python,
    execution,
    configuration,
    schedule,
    'pre-push': prePush,
  } = file.read(APP);
  const place = (...path: Path): string => file.fault(path, '').path;
  const requirements = python?.['pip-requirements'];
  const faults: Fault[] = [];
  if (requirements && type !== 'python') faults.push(file.fault(['python'], 'is only for the type python'));
  const items = configuration?.options?.items ?? [];
  const options = items.map((item, at) => toSpec(file, ['configuration', 'options', 'items', at], item, faults));
  for (const [at, option] of options.entries()) {
    if (options.findIndex((other) => other.name === option.name) < at)
      faults.push(file.fault(['configuration', 'options', 'items', at, 'name'], 'is declared twice', option.name));
  }
  if (
    schedule &&
    (configuration?.content?.format === 'multi-file' || options.some((it) => it.required && it.default === undefined))
  )
    faults.push(file.fault(['schedule'], 'gives a run no input or options, so the app must be json and require none'));
  if (faults.length > 0) throw new DrayError('invalid', faults);

  const variables = Object.entries(build?.environment ?? {});
  const environment = Object.fromEntries(
    variables.map(([key, value]) => [key, typed(file, ['build', 'environment', key], value)]),
  );
  return {
    manifest: {
      type,
      runtime,
      entrypoint: innerPath(place('execution', 'entrypoint'), execution?.entrypoint ?? ENTRY_POINTS[type]),
      format: configuration?.content?.format ?? 'json',
      options,
      schedule: schedule && readSchedule(schedule.cron, schedule.time_zone, place('schedule')),
      strict: configuration?.options?.strict ?? false,
    },
    recipe: {
      files: files.map(
        (glob, at) => (glob.startsWith('!') ? '!' : '') + innerGlob(place('files', at), glob.replace(/^!/, '')),
      ),
      build: build && { command: build.command, environment },
      prePush,
      requirements:
        typeof requirements === 'string' ? innerPath(place('python', 'pip-requirements'), requirements) : requirements,
    },
  };
}

/** Only files that are found within the folder are ever matched, so this is for the sake of a clear error. */
function innerGlob(place: string, glob: string): string {
  return innerPath(place, glob) || '**';
}

function typed(file: YamlFile, path: Path, value: string | number | boolean): string {
  return typeof value === 'number' ? (file.sourceOf(path) ?? String(value)) : String(value);
}

function toSpec(file: YamlFile, path: Path, item: z.infer<typeof OPTION>, faults: Fault[]): OptionSpec {
  const { name, description = '', option_type: optionType, required = false, ui } = item;
  const { min, max, step, values = [] } = item.additional_attributes ?? {};
  const attributes = [...path, 'additional_attributes'];
  const complain = (at: Path, message: string, value?: unknown): void =>
    void faults.push(file.fault(at, message, value));
  const controls = { controlType: ui?.control_type ?? '', displayName: ui?.display_name ?? '' };
  const spec: OptionSpec = { name, description, optionType, required, min, max, step, values: [], ...controls };
  const read = (at: Path, value: string | number | boolean): string => {
    const reading = readOption(spec, optionType === 'string' ? typed(file, at, value) : String(value));
    if ('problem' in reading) complain(at, reading.problem, value);
    return 'value' in reading ? reading.value : '';
  };

  const isNumber = optionType === 'int' || optionType === 'float';
  if (!isNumber && (min ?? max ?? step) !== undefined)
    complain(attributes, 'may have min, max or step only for an int or a float');
  if (min! > max!) complain([...attributes, 'min'], 'must not be above max', min);
  if (spec.controlType === 'slider' && (min === undefined || max === undefined))
    complain([...path, 'ui', 'control_type'], 'needs a min and a max to be a slider');
  if (spec.controlType === 'select' && values.length === 0 && optionType !== 'bool')
    complain([...path, 'ui', 'control_type'], 'needs values to select from');
  spec.values = values.map((value, at) => read([...attributes, 'values', at], value));
  return { ...spec, default: item.default === undefined ? undefined : read([...path, 'default'], item.default) };
}
