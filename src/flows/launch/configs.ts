import { extname, resolve } from 'node:path';
import { invalid } from '../../base/errors.js';
import { readInput } from '../../base/read-input.js';
import { suggest } from '../../base/suggest.js';
import { parseJson } from '../../formats/json.js';
import { DEFAULT_MAX_NESTING } from '../../formats/nesting.js';
import { decodeText } from '../../formats/text.js';
import { YamlFile } from '../../formats/yaml.js';
import type { Config, ConfigSource } from '../define/inputs.js';
import { registeredParsers } from '../define/parsers.js';
import type { FlowDefinition, LaunchOptions } from '../define/types.js';
import { decodeValue, deepFreeze, encodeValue, isPlainObject } from '../values.js';
import { applyCheck, attempting } from './check.js';

const ONLY = 'config';

/** The flow's one config, or an object of them by name. A declared path is from `folder`. */
export async function resolveConfig(flow: FlowDefinition, options: LaunchOptions, folder: string): Promise<unknown> {
  const { configs = {}, configValues = {} } = options;
  const isSingle = Array.isArray(flow.config?.sources);
  const declared = (isSingle ? { [ONLY]: flow.config } : (flow.config ?? {})) as Record<string, Config>;
  const names = Object.keys(declared);
  for (const name of [...Object.keys(configs), ...Object.keys(configValues)]) {
    if (!names.includes(name))
      throw invalid(
        `config ${name}`,
        `is not a config of the flow; ${names.length > 0 ? suggest(name, names) : 'it has none'}`,
      );
    if (name in configs && name in configValues)
      throw invalid(`config ${name}`, 'cannot have both a path and a value; give just one');
  }
  const resolved: Record<string, unknown> = {};
  for (const [name, { sources, check, parse }] of Object.entries(declared)) {
    const own = sources.map((source) => (typeof source === 'string' ? resolve(folder, source) : source));
    const place = isSingle ? ONLY : `config ${name}`;
    let merged: unknown = {};
    for (const source of [configs[name] ?? configValues[name] ?? own].flat() as ConfigSource[]) {
      const settings = typeof source === 'string' ? await readSource(source, parse) : source;
      if (!isPlainObject(settings))
        throw invalid(typeof source === 'string' ? source : place, 'must hold an object of settings');
      merged = merge(merged, settings);
    }
    resolved[name] = await applyCheck(check, merged, place);
  }
  // A copy, as a resumed run or another process would get it.
  return deepFreeze(decodeValue(encodeValue(isSingle ? resolved[ONLY] : resolved, 'config')));
}

async function readSource(path: string, given: Config['parse']): Promise<unknown> {
  const { bytes, name } = await readInput(path);
  const extension = extname(path).toLowerCase();
  const parse = given ?? registeredParsers()[extension];
  if (!parse && /^\.[cm]?[jt]s$/.test(extension)) {
    const { CONFIG } = await (await import('./code.js')).importSource(resolve(path));
    if (CONFIG === undefined) throw invalid(name, 'must export CONFIG');
    return CONFIG;
  }
  if (!parse && /^\.ya?ml$/.test(extension)) return new YamlFile(bytes, name).whole;
  if (!parse && !['.json', ''].includes(extension))
    throw invalid(name, `has no parser; give config() one, or call registerParser('${extension}', …)`);
  const file = decodeText(bytes, name);
  if (file === undefined) throw invalid(name, 'is not text');
  file.requireUnicode();
  return parse ? attempting(name, 'cannot be parsed', () => parse(file.text)) : parseJson(file, DEFAULT_MAX_NESTING);
}

function merge(earlier: unknown, later: unknown): unknown {
  if (!isPlainObject(earlier) || !isPlainObject(later)) return later === undefined ? earlier : later;
  const merged = Object.entries(later).map(([key, value]) => [
    key,
    merge(Object.hasOwn(earlier, key) ? earlier[key] : undefined, value),
  ]);
  return { ...earlier, ...Object.fromEntries(merged) };
}
