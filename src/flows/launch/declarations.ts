// A flow's file runs with no type check, so what it declares at its head is checked here.
import { z } from 'zod';
import { DrayError } from '../../base/errors.js';
import { explainIssue, mapping } from '../../formats/zod-faults.js';
import { PARAM_TYPES } from '../define/inputs.js';
import type { FlowDefinition } from '../define/types.js';
import { PROFILE_KEYS } from '../profile.js';
import { isPlainObject } from '../values.js';

const text = z.string().optional();
const truth = z.boolean().optional();
const textOrFunction = z
  .custom((value) => ['string', 'function'].includes(typeof value), 'must be text or a function')
  .optional();
const CHECK = z
  .custom((value) => typeof value === 'function' || '~standard' in Object(value), 'must be a function or a schema')
  .optional();

const madeBy = (maker: string, shape: z.ZodRawShape): z.ZodType =>
  z.custom(isPlainObject, `must be made by ${maker}()`).pipe(mapping(shape));
const DESCRIBED = { required: truth, help: text, showDefault: truth };
const PARAM = madeBy('param', {
  ...DESCRIBED,
  default: z.unknown().optional(),
  type: z.enum(PARAM_TYPES).optional(),
  separator: text,
});
const FILE = madeBy('file', {
  ...DESCRIBED,
  default: textOrFunction,
  text: truth,
  encoding: text,
  parse: textOrFunction,
});
const CONFIG = madeBy('config', {
  sources: z.array(z.unknown(), 'is missing; make it with config()'),
  check: CHECK,
  parse: z.custom((value) => typeof value === 'function', 'must be a function').optional(),
});

export function checkDeclarations(flow: FlowDefinition): FlowDefinition {
  const hasSeveral = isPlainObject(flow.config) && !Array.isArray(flow.config.sources);
  const { error } = z
    .object({
      params: z.record(z.string(), PARAM).optional(),
      files: z.record(z.string(), FILE).optional(),
      config: (hasSeveral ? z.record(z.string(), CONFIG) : CONFIG).optional(),
      input: CHECK,
      profile: mapping(Object.fromEntries(PROFILE_KEYS.map((key) => [key, text]))).optional(),
    })
    .safeParse(flow, { reportInput: true });
  if (!error) return flow;
  throw new DrayError(
    'invalid',
    error.issues.flatMap((issue) => explainIssue(issue, (path) => `flow: ${path.join('.')}`)),
  );
}
