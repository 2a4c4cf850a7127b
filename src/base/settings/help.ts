import type { Declaration } from './declaration.js';
import { OptionTable, variableName, type Option } from './table.js';
import { describeRange, formatValue } from './values.js';

/** The options' part of `--help`: each one's flags, type, help, variable and default. */
export function describeOptions(declaration: Declaration, variablePrefix = ''): string {
  return new OptionTable(declaration).options.map((option) => describe(option, variablePrefix)).join('');
}

function describe({ name, names, spec, fallback }: Option, variablePrefix: string): string {
  const choices = 'choices' in spec && spec.choices?.join(', ');
  const shown = fallback === undefined ? '' : formatValue(spec, fallback);
  const facts = [
    choices && `${spec.type === 'list' ? 'any' : 'one'} of ${choices}`,
    describeRange(spec),
    `variable ${variablePrefix}${variableName(name)}`,
    `default ${shown || 'none'}`,
  ];
  const flags = names.map((each) => `--${each}`).join(', ');
  return `  ${flags} <${spec.type}>\n      ${spec.help}\n      (${facts.filter(Boolean).join('; ')})\n`;
}
