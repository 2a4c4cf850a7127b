// The words after a flow's file, as what the flow is given.
import { DrayError, invalid, type Fault } from '../../base/errors.js';
import { printable } from '../../base/printable.js';
import type { FlowDefinition, LaunchOptions } from '../../flows/define/types.js';
import { defaultOf, flagOf, simplify, typeOf } from '../../flows/launch/params.js';
import { plainJson } from '../../flows/values.js';
import { parseJson } from '../../formats/json.js';
import { DEFAULT_MAX_NESTING } from '../../formats/nesting.js';
import { TextFile } from '../../formats/text.js';
import { table } from '../table.js';

export interface ConfigFlags {
  readonly config?: string[];
  readonly configValue?: string[];
}

export function configsIn({ config, configValue }: ConfigFlags): Pick<LaunchOptions, 'configs' | 'configValues'> {
  const pairsIn = <T>(flag: string, read: (text: string) => T, words: readonly string[] = []): Record<string, T[]> => {
    if (words.length % 2 === 1)
      throw invalid(
        flag,
        "takes a config's name and then its source, as in `config plan.yaml`; put the flow's file first",
      );
    const names = words.filter((_, at) => at % 2 === 0);
    return Object.fromEntries(
      names.map((name) => [name, names.flatMap((other, at) => (other === name ? [read(words[2 * at + 1])] : []))]),
    );
  };
  return {
    configs: pairsIn('--config', String, config),
    configValues: pairsIn(
      '--config-value',
      (text) => parseJson(new TextFile('--config-value', text), DEFAULT_MAX_NESTING) as object,
      configValue,
    ),
  };
}

export function givenIn(flow: FlowDefinition, words: readonly string[]): Pick<LaunchOptions, 'params' | 'files'> {
  const [params, files]: Record<string, string>[] = [{}, {}];
  const faults: Fault[] = [];
  const rest = words.filter((word, at) => word !== '--' || words.indexOf(word) < at);
  while (rest.length > 0) {
    const word = rest.shift()!;
    const [, name, attached]: (string | undefined)[] = /^--([a-z][^=]*)(?:=(.*))?$/is.exec(word) ?? [];
    if (name === undefined) throw invalid(word, 'is neither a flag nor the value of one');
    const isNamed = (declared: string): boolean => simplify(declared) === simplify(name);
    const [, param] = Object.entries(flow.params ?? {}).find(([declared]) => isNamed(declared)) ?? [];
    const isBool = param !== undefined && typeOf(param, param.default) === 'bool';
    const hasValue = rest.length > 0 && !/^--[a-z]/i.test(rest[0]);
    const value = attached ?? (hasValue ? rest.shift() : isBool ? 'true' : undefined);
    const isFile = Object.keys(flow.files ?? {}).some(isNamed);
    if (value === undefined && (param || isFile)) faults.push({ path: `--${name}`, message: 'needs a value' });
    (isFile ? files : params)[name] = value ?? '';
  }
  if (faults.length > 0) throw new DrayError('invalid', faults);
  return { params, files };
}

/** A flag of the command's own would never reach the flow. */
export function refuseShadowed(flow: FlowDefinition, typed: readonly string[]): void {
  const clash = Object.keys({ ...flow.params, ...flow.files })
    .map(flagOf)
    .find((name) => typed.includes(name));
  if (clash) throw invalid(clash, "is both the command's flag and the flow's; give the flow's after --");
}

export async function describeParams(flow: FlowDefinition, config: unknown): Promise<string> {
  const rows: string[][] = [];
  for (const [name, declared] of Object.entries({ ...flow.params, ...flow.files })) {
    const isFile = name in (flow.files ?? {});
    const usual = isFile && declared.required ? undefined : await defaultOf(flow, name, declared, config);
    const shown =
      usual !== undefined && declared.showDefault !== false && `(default: ${JSON.stringify(plainJson(usual, name))})`;
    const notes = [declared.help, shown, usual === undefined && declared.required && '(required)'].filter(Boolean);
    rows.push([`  ${flagOf(name)} <${isFile ? 'path' : typeOf(declared, usual)}>`, notes.join(' ')]);
  }
  const title = `The flow ${printable(flow.name)}`;
  return rows.length > 0 ? `${title} takes:\n${table(rows, 2).join('\n')}\n` : `${title} takes no parameters.\n`;
}
