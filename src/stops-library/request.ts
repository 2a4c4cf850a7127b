import type { Setting } from '../gen/dray/stops/v1/stops.js';

/** Nested options as a request has them. */
export function toSettings(options: object, prefix = ''): Setting[] {
  return Object.entries(options).flatMap(([key, value]) =>
    typeof value === 'object' && !Array.isArray(value)
      ? toSettings(value, `${prefix}${key}.`)
      : [{ name: prefix + key, value: String(value) }],
  );
}
