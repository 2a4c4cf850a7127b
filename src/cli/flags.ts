import { InvalidArgumentError, Option, type Command } from 'commander';

const SECONDS_PER_UNIT: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 };

/** An option that a variable can set too: `--grpc-port` by `DRAY_GRPC_PORT`. */
export function flag(syntax: string, description: string): Option {
  const option = new Option(syntax, description);
  return option.env(`DRAY_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

/** Compose files and shell scripts often pass on a variable that was never set, as an empty one. */
export function forgetEmptyVariables(): void {
  for (const [name, value] of Object.entries(process.env)) {
    if (name.startsWith('DRAY_') && value === '') delete process.env[name];
  }
}

/** A flag without a value, which is then true or false. Commander takes any value of its variable for yes, even "false". */
export function switchFlag(command: Command, name: string, description: string): Option {
  const option = flag(name, description);
  command.hook('preAction', () => {
    const attribute = option.attributeName();
    const source = command.getOptionValueSource(attribute) ?? 'default';
    const value = source === 'env' ? (process.env[option.envVar ?? ''] ?? '') : String(source === 'cli');
    if (!/^(1|true|yes|on|0|false|no|off)$/i.test(value)) {
      command.error(`error: ${option.envVar} must be true or false; got ${JSON.stringify(value)}`);
    }
    command.setOptionValueWithSource(attribute, /^(1|true|yes|on)$/i.test(value), source);
  });
  return option;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

/** Reads "500ms", "10s", "2m" or "1.5h" as seconds. A bare number is seconds. */
export function duration(text: string): number {
  const [, amount, unit = 's'] = /^(\d*\.?\d+)(ms|s|m|h|d)?$/.exec(text) ?? [];
  const seconds = Number(amount) * SECONDS_PER_UNIT[unit];
  if (seconds > 0) return seconds;
  throw new InvalidArgumentError('Expected a time above zero, such as 500ms, 10s, 2m or 1h.');
}

/** A duration that may be "forever". A bare number is refused: whoever means days must not get seconds. */
export function period(text: string): number {
  if (text === 'forever') return Infinity;
  if (/\d(ms|s|m|h|d)$/.test(text)) return duration(text);
  throw new InvalidArgumentError('Expected a time with its unit, such as 12h or 30d, or forever.');
}

export function serverAddress(text: string): string {
  const port = /^(?:[\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(text)?.[1];
  if (Number(port) <= 65_535) return text;
  throw new InvalidArgumentError('Expected a host and a port, such as 127.0.0.1:50051.');
}

export function jsonFile(path: string): string {
  if (/\.json$/i.test(path)) return path;
  throw new InvalidArgumentError('Expected a name that ends in .json.');
}

/** A date without a zone is in local time, with or without a time of day. */
export function moment(text: string): Date {
  const [, day, time = 'T00:00'] = /^(\d{4}-\d\d-\d\d)([T ]\d\d:\d\d.*)?$/.exec(text) ?? [];
  const isAgo = /^[\d.]+(ms|s|m|h|d)$/.test(text);
  const date = new Date(isAgo ? Date.now() - 1000 * period(text) : `${day}T${time.slice(1)}`);
  const isRealDay = isAgo || new Date(day).toJSON()?.startsWith(day);
  if (isRealDay && !Number.isNaN(date.getTime())) return date;
  throw new InvalidArgumentError('Expected a date such as 2026-03-01 or 2026-03-01T09:30Z, or a time ago such as 2h.');
}
