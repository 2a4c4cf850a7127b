// Outside clients are written against the tables in wire/, one for each package. Never make them from proto/.
// A table names a type, and under it each field or enum value by number. `one`, `maybe` and `many` are the labels
// required, optional and repeated.
import { readFileSync } from 'node:fs';
import { create, createFileRegistry, fromBinary, ScalarType, type DescField } from '@bufbuild/protobuf';
import {
  FieldDescriptorProto_Label as Label,
  FileDescriptorProtoSchema,
  FileDescriptorSetSchema,
} from '@bufbuild/protobuf/wkt';
import { describe, expect, test } from 'vitest';
import { fileDescriptorProtos } from '../../src/schema/descriptors.js';

const PACKAGES = [
  'routing',
  'matrix',
  'icepack',
  'tsp',
  'tsptw',
  'cvrp',
  'cvrptw',
  'periodic',
  'territory',
  'streets',
  'sourcing',
].map((name) => `dray.${name}.v1`);
/** From this number on, a message may have fields that its table does not. */
const FIRST_ADDITION = 100;
const LABELS = { [Label.REQUIRED]: 'one', [Label.OPTIONAL]: 'maybe', [Label.REPEATED]: 'many' };

const file = fileDescriptorProtos().map((bytes) => fromBinary(FileDescriptorProtoSchema, bytes));
const registry = createFileRegistry(create(FileDescriptorSetSchema, { file }));

function readTable(pack: string) {
  const text = readFileSync(new URL(`wire/${pack}.txt`, import.meta.url), 'utf8');
  return text
    .trim()
    .split(/\n\s*\n/)
    .map((block) => {
      const [name, ...rows] = block.split('\n').map((line) => line.trim());
      return { name: `${pack}.${name}`, rows };
    });
}

function rowOf({ number, name, scalar, message, enum: enumeration, proto }: DescField, pack: string): string {
  const type = (message ?? enumeration)?.typeName.replace(`${pack}.`, '') ?? ScalarType[scalar!].toLowerCase();
  const traits = [
    `${LABELS[proto.label]} ${type}`,
    Object.hasOwn(proto, 'defaultValue') && `default ${proto.defaultValue}`,
    proto.options?.packed && 'packed',
    Object.hasOwn(proto, 'oneofIndex') && 'in a oneof',
  ];
  return `${number} ${name}: ${traits.filter(Boolean).join(', ')}`;
}

const tabled = new Set(PACKAGES.flatMap(readTable).map(({ name }) => name));

describe.each(PACKAGES)('%s', (pack) => {
  test.each(readTable(pack))('$name is as its table has it', ({ name, rows }) => {
    const type = registry.getMessage(name) ?? registry.getEnum(name);
    if (type === undefined) throw new Error(`${name} is missing`);
    const numbers = new Set(rows.map((row) => parseInt(row, 10)));
    const fields = (type.kind === 'message' ? type.fields : [])
      .filter(({ number }) => number < FIRST_ADDITION || numbers.has(number))
      .sort((a, b) => a.number - b.number);
    // An enum's order matters too: its first value is what an absent field reads as.
    const found =
      type.kind === 'enum' ? type.values.map((it) => `${it.number} ${it.name}`) : fields.map((it) => rowOf(it, pack));

    expect(found).toEqual(rows);
    expect(type.file.proto.syntax || 'proto2').toBe('proto2');
    const held = fields.flatMap((field) => (field.message ?? field.enum)?.typeName ?? []);
    expect(held.filter((it) => !tabled.has(it))).toEqual([]);
  });
});
