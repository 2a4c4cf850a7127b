import { createFileRegistry, create, fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { expect, it } from 'vitest';
import { fileDescriptorProtos } from '../../src/schema/descriptors.js';

const files = fileDescriptorProtos().map((bytes) => fromBinary(FileDescriptorProtoSchema, bytes));

it('describes the service, with every import and the proto2 defaults', () => {
  const registry = createFileRegistry(create(FileDescriptorSetSchema, { file: files }));
  const calls = registry.getService('dray.routing.v1.RoutingService')!.methods.map((method) => method.name);
  expect(calls).toEqual(['Solve', 'Validate', 'Watch', 'Stop', 'UploadModel', 'UploadTransits']);
  expect(registry.getMessage('dray.routing.v1.Window')!.field.slackMax.proto.defaultValue).toBe('-1');
});

it('keeps the comments, which are the reference that grpcurl shows', () => {
  const model = files.find((file) => file.name === 'dray/routing/v1/model.proto')!;
  const comments = model.sourceCodeInfo!.location.map((location) => location.leadingComments);
  expect(comments).toContain(' Degrees north, from -90 to 90.\n');
});
