// Experiments and their metrics, as files.
import { writeFile } from 'node:fs/promises';
import { DrayError, invalid, type Fault } from '../../base/errors.js';
import { readInput } from '../../base/read-input.js';
import { describeSystemError } from '../../base/system-error.js';
import { checkMetric, parseMetric } from '../../experiments/metrics.js';
import { decodeText, fileError } from '../../formats/text.js';
import { YamlFile } from '../../formats/yaml.js';
import { Metric, type Design } from '../../gen/dray/experiments/v1/experiments.js';
import { isObject } from '../../schema/from-json.js';
import { fromPlainJson, type Source } from '../../schema/plain-json.js';
import { tell } from '../printing.js';

const TYPES = {
  batch: 'Batch',
  scenario: 'ScenarioTest',
  acceptance: 'AcceptanceTest',
  switchback: 'SwitchbackTest',
  shadow: 'ShadowTest',
};
const NAMES = ['id', 'name', 'description'] as const;

export interface ExperimentFile<Kind extends keyof Design> extends Partial<Record<(typeof NAMES)[number], string>> {
  readonly fields: Partial<NonNullable<Design[Kind]>>;
}

export async function readExperimentFile<Kind extends keyof Design>(
  path: string | undefined,
  kind: Kind,
): Promise<ExperimentFile<Kind>> {
  if (path === undefined) return { fields: {} };
  const { bytes, name } = await readInput(path);
  return readAll(new YamlFile(bytes, name), (json, source) => {
    const fields = fromPlainJson(`dray.experiments.v1.${TYPES[kind]}`, json, source, [], NAMES);
    const names = Object.fromEntries(NAMES.map((key) => [key, isObject(json) ? json[key] : undefined]));
    return { ...fromPlainJson('dray.experiments.v1.Experiment', names, source), fields } as ExperimentFile<Kind>;
  });
}

/** A list in JSON, alone or under the key `metrics`, or a condition to a line. */
export async function readMetricsFile(path: string): Promise<Metric[]> {
  const { bytes, name } = await readInput(path);
  const text = decodeText(bytes, name);
  if (text === undefined) throw fileError(name, 'is not text');
  const lines = text.lines();
  if (lines.length === 0) throw fileError(name, 'is empty');
  if (!/^([[{-]|metrics\s*:)/.test(lines[0].text))
    return lines.map((line) => parseMetric(line.text, `${name}:${line.number}`));
  const metrics = readAll(new YamlFile(bytes, name), (json, source) => {
    const isWrapped = isObject(json) && Object.keys(json).join() === 'metrics';
    const [list, path] = isWrapped ? [json.metrics, ['metrics']] : [json, []];
    if (Array.isArray(list))
      return Array.from(list, (item, at) => fromPlainJson('dray.experiments.v1.Metric', item, source, [...path, at]));
    source.report(path, 'must be a list of metrics', list);
    return [];
  });
  return metrics.map((metric, at) => checkMetric(Metric.fromPartial(metric), `${name}: [${at}].`));
}

export async function writeStarterMetrics(path = 'metrics.json'): Promise<void> {
  const metric = (field: string, tolerance: number): object => ({
    field,
    metric_type: 'direct-comparison',
    statistic: 'mean',
    params: { operator: 'le', tolerance_percent: tolerance },
  });
  const text = `${JSON.stringify([metric('result.value', 0), metric('run.duration', 10)], null, 2)}\n`;
  await writeFile(path, text, { flag: 'wx' }).catch((error: unknown) => {
    throw invalid(path, `cannot be written: ${describeSystemError(error)}`);
  });
  tell(`Wrote ${path}. Edit it, and pass it as --metrics.`);
}

function readAll<T>(file: YamlFile, read: (json: unknown, source: Source) => T): T {
  const faults: Fault[] = [];
  const result = read(file.value, {
    report: (path, message, value) => void faults.push(file.fault(path, message, value)),
    sourceOf: (path) => file.sourceOf(path),
  });
  if (faults.length > 0) throw new DrayError('invalid', faults);
  return result;
}
