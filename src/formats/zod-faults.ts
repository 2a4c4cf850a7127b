import { z } from 'zod';
import type { Fault } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { showValue } from '../schema/trail.js';

const EXPECTED: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
};

/** An object with no other keys. Its error's message lists its own, for `explainIssue` to suggest from. */
export function mapping<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, { error: Object.keys(shape).join(' ') });
}

/** In Dray's words. The schema must have been asked to report its input. */
export function explainIssue(issue: z.core.$ZodIssue, placeOf: (path: readonly PropertyKey[]) => string): Fault[] {
  const { path, input } = issue;
  const fault = (message: string): Fault[] => [
    { path: placeOf(path), message, value: input === undefined ? undefined : showValue(input) },
  ];
  if (issue.code === 'unrecognized_keys') {
    const known = issue.message.split(' ');
    return issue.keys.map((key) => ({
      path: placeOf([...path, key]),
      message: `is not a known key; ${suggest(key, known)}`,
    }));
  }
  if (input === undefined && issue.code !== 'custom') return fault('is required');
  if (issue.code === 'invalid_type') return fault(`must be ${EXPECTED[issue.expected]}`);
  return fault(issue.code === 'invalid_value' ? `must be one of ${issue.values.join(', ')}` : issue.message);
}
