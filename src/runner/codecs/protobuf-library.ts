// In a file of its own, to be loaded on first use.
export * as protobuf from '@bufbuild/protobuf';
export { BinaryWriter } from '@bufbuild/protobuf/wire';
export { StructSchema } from '@bufbuild/protobuf/wkt';
