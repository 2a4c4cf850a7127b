import fc from 'fast-check';
import type { Field, Layout } from '../../src/schema/layout.js';

/** Messages that may use any field, with lists and defaults filled in as the readers leave them. */
export function arbitraryMessage<T>(layout: Layout): fc.Arbitrary<T> {
  const fields = layout.fields.map((field) => {
    const value = arbitraryValue(field);
    return [field.name, field.repeated ? fc.array(value, { maxLength: 2 }) : value] as const;
  });
  const requiredKeys = layout.fields
    .filter((field) => field.repeated || field.required || field.defaultValue !== undefined)
    .map((field) => field.name);
  return fc.record(Object.fromEntries(fields), { requiredKeys, noNullPrototype: true }) as fc.Arbitrary<T>;
}

function arbitraryValue(field: Field): fc.Arbitrary<unknown> {
  switch (field.type) {
    case 'message':
      return arbitraryMessage(field.message!);
    case 'enum':
      return fc.constantFrom(...field.enumNames.keys());
    case 'string':
      return fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.string({ minLength: 125, maxLength: 130 }));
    case 'bool':
      return fc.boolean();
    // Adding 0 turns -0, which JSON cannot write, into 0.
    case 'float':
      return fc.float().map((value) => value + 0);
    case 'double':
      return fc.double().map((value) => value + 0);
    case 'int32':
      return fc.integer();
    case 'uint32':
      return fc.integer({ min: 0, max: 2 ** 32 - 1 });
    case 'int64':
      return fc.maxSafeInteger();
    case 'uint64':
      return fc.maxSafeNat();
  }
}
