import { fromBinary, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import type { Server } from '@grpc/grpc-js';
import { ReflectionService } from '@grpc/reflection';
import { service as healthService } from 'grpc-health-check';
import { fileDescriptorProtos } from '../../schema/descriptors.js';

/** Our files come from buf: the descriptors that proto-loader makes lose the comments and turn proto2 into proto3. */
export function addReflection(server: Server): void {
  const health = healthService.Check.requestType;
  const files = [...fileDescriptorProtos(), ...health.fileDescriptorProtos.map(nameMapEntries)];
  const all = { ...health, fileDescriptorProtos: files.map((bytes) => Buffer.from(bytes)) };
  new ReflectionService({ all }).addToServer(server);
}

/** proto-loader leaves "Entry" off the name of a map's entry type, and Go clients then refuse the whole file. */
function nameMapEntries(descriptor: Uint8Array): Uint8Array {
  const file = fromBinary(FileDescriptorProtoSchema, descriptor);
  for (const { field: fields, nestedType } of file.messageType) {
    for (const entry of nestedType.filter(({ name, options }) => options?.mapEntry && !name.endsWith('Entry'))) {
      for (const field of fields) if (field.typeName === entry.name) field.typeName += 'Entry';
      entry.name += 'Entry';
    }
  }
  return toBinary(FileDescriptorProtoSchema, file);
}
