// Only ever compiled.
import { DurationSchema } from '@bufbuild/protobuf/wkt';
import { defineModel, jsonDecoder, protobufDecoder, runCli, runHttp } from 'dray-routing/runner';
import { of } from 'rxjs';
import { expectTypeOf } from 'vitest';

const model = defineModel({
  options: {
    search: { tries: { type: 'integer', default: 3, help: '' } },
    'search.way': { type: 'string', choices: ['up', 'down'], help: '' },
  },
  decoder: jsonDecoder<{ size: number }>(),
  async *solve(input, options) {
    expectTypeOf(input).toEqualTypeOf<{ size: number }>();
    expectTypeOf(options.search).toEqualTypeOf<{ readonly tries: number; readonly way: 'up' | 'down' | undefined }>();
    yield { cost: 1 };
  },
  report: ({ cost }) => ({ statistics: { result: { value: cost } } }),
});

await runHttp(model, { http: { max_parallel: 2 }, logger: console });
// @ts-expect-error There is no such choice.
await runCli(model, { output: { solutions: 'some' } });

await runCli({ decoder: protobufDecoder(DurationSchema), solve: ({ seconds }) => seconds + 1n });
await runCli({ solve: (input: string) => of(input), report: (text) => ({ solutions: [text.trim()] }) });
await runCli({ solve: async () => [1, 2], report: (list) => ({ solutions: list.toSorted((a, b) => a - b) }) });
await runCli({
  validate: { '~standard': { validate: (value: unknown) => ({ value: String(value) }) } },
  solve: (input) => input.trim(),
});
