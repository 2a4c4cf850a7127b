// A command for each kind of experiment. Each lays its flags over its file.
import { invalid } from '../../base/errors.js';
import { parseMetric } from '../../experiments/metrics.js';
import type { Comparison, Side } from '../../gen/dray/experiments/v1/experiments.js';
import { withLab } from '../with-lab.js';
import { readExperimentFile, readMetricsFile } from './files.js';
import { launch, type Design, type LaunchFlags } from './launch.js';

interface Flags extends LaunchFlags {
  readonly file?: string;
  readonly inputSet?: string;
  readonly instances?: string[];
  readonly instance?: string;
  readonly option?: Record<string, string>;
  readonly repetitions?: number;
  readonly baseline?: string;
  readonly candidate?: string;
  readonly metric?: string[];
  readonly metrics?: string;
  readonly from?: Date;
  readonly until?: Date;
  readonly maximumRuns?: number;
  readonly unit?: number;
  readonly units?: number;
  readonly seed?: number;
  readonly plan?: string[];
}

export async function batch(flags: Flags, appId: string): Promise<void> {
  const { fields, ...named } = await readExperimentFile(flags.file, 'batch');
  const { inputSet: inputSetId = fields.inputSetId, instances: instanceIds = fields.instanceIds } = flags;
  await make({ ...named, ...flags }, appId, { batch: { ...fields, inputSetId, instanceIds } });
}

export async function scenario(flags: Flags, appId: string): Promise<void> {
  const { fields, ...named } = await readExperimentFile(flags.file, 'scenario');
  const { inputSet, instance, option = {}, repetitions = fields.repetitions } = flags;
  const options = Object.fromEntries(Object.entries(option).map(([name, text]) => [name, { values: text.split(',') }]));
  const scenarios = (fields.scenarios ?? [undefined]).map((given) => ({
    id: given?.id,
    inputSetId: inputSet ?? given?.inputSetId,
    instanceId: instance ?? given?.instanceId,
    options: { ...given?.options, ...options },
  }));
  await make({ ...named, ...flags }, appId, { scenario: { scenarios, repetitions } });
}

export async function acceptance(flags: Flags, appId: string): Promise<void> {
  const { fields, ...named } = await readExperimentFile(flags.file, 'acceptance');
  const given = [
    ...(flags.metrics === undefined ? [] : await readMetricsFile(flags.metrics)),
    ...(flags.metric ?? []).map((line) => parseMetric(line, '--metric')),
  ];
  const test = {
    control: sideOf(flags.baseline) ?? fields.control ?? required('--baseline'),
    candidate: sideOf(flags.candidate) ?? fields.candidate ?? required('--candidate'),
    metrics: given.length > 0 ? given : (fields.metrics ?? required('--metric')),
    inputSetId: flags.inputSet ?? fields.inputSetId ?? ((flags.id ?? named.id) ? '' : required('--input-set')),
  };
  await make({ ...named, ...flags }, appId, { acceptance: test });
}

export async function switchback(flags: Flags, appId: string): Promise<void> {
  const { fields, ...named } = await readExperimentFile(flags.file, 'switchback');
  const { generateRandomPlan: random, plan } = fields;
  const start = flags.from ?? (plan ?? random)?.start;
  const unitDurationMinutes =
    flags.unit === undefined ? ((plan ?? random)?.unitDurationMinutes ?? required('--unit')) : flags.unit / 60;
  const isDrawn = (flags.units ?? flags.seed) !== undefined || !(flags.plan ?? plan);
  const turns = isDrawn
    ? {
        generateRandomPlan: {
          start,
          unitDurationMinutes,
          units: flags.units ?? random?.units ?? required('--units'),
          seed: flags.seed ?? random?.seed,
        },
      }
    : { plan: { start, unitDurationMinutes, instanceIds: flags.plan ?? plan?.instanceIds } };
  if (random && plan) throw invalid(`${flags.file}: plan`, 'cannot be used with generate_random_plan');
  const test = {
    ...turns,
    comparison: comparisonOf(flags, fields),
    maximumRuns: flags.maximumRuns ?? fields.maximumRuns,
  };
  await make({ ...named, ...flags }, appId, { switchback: test });
}

export async function shadow(flags: Flags, appId: string): Promise<void> {
  const { fields, ...named } = await readExperimentFile(flags.file, 'shadow');
  const { until: time = fields.terminationEvents?.time, maximumRuns = fields.terminationEvents?.maximumRuns } = flags;
  if (!time && !maximumRuns) required('--until or --maximum-runs');
  const startEvents = flags.from ? { time: flags.from } : fields.startEvents;
  const test = { comparison: comparisonOf(flags, fields), startEvents, terminationEvents: { time, maximumRuns } };
  await make({ ...named, ...flags }, appId, { shadow: test });
}

function make(flags: Flags, appId: string, design: Design): Promise<void> {
  return withLab(flags, false, (lab) => launch(lab, flags, appId, design));
}

function sideOf(text: string | undefined): Partial<Side> | undefined {
  const [instanceId, versionId] = text?.split(/@(.*)/s) ?? [];
  return text === undefined ? undefined : { instanceId, versionId };
}

function comparisonOf(flags: Flags, { comparison }: { comparison?: Comparison }): Comparison {
  return {
    baselineInstanceId: flags.baseline ?? comparison?.baselineInstanceId ?? required('--baseline'),
    candidateInstanceId: flags.candidate ?? comparison?.candidateInstanceId ?? required('--candidate'),
  };
}

function required(flag: string): never {
  throw invalid(flag, 'is required, unless --file gives it');
}
