export type ParserRegistry = Record<string, (text: string) => unknown>;

/** Shared with any other copy of this module in the process. */
const KEY = Symbol.for('dray.flows.parsers');

export function registeredParsers(): ParserRegistry {
  return ((globalThis as { [KEY]?: ParserRegistry })[KEY] ??= {});
}

/** From now on, config files that end so, as in `.toml`, are read by this. */
export function registerParser(extension: string, parse: (text: string) => unknown): void {
  registeredParsers()[extension.toLowerCase().replace(/^\.?/, '.')] = parse;
}
