import { BinaryReader } from '@bufbuild/protobuf/wire';
import { DESCRIPTOR_SET_BASE64 } from '../gen/descriptor-set.js';

/** Every file under proto/ and its imports, as buf compiled them: one `FileDescriptorProto` each, with comments. */
export function fileDescriptorProtos(): Uint8Array[] {
  const reader = new BinaryReader(Buffer.from(DESCRIPTOR_SET_BASE64, 'base64'));
  const files: Uint8Array[] = [];
  // A `FileDescriptorSet` has just the one field.
  while (reader.pos < reader.len) {
    reader.tag();
    files.push(reader.bytes());
  }
  return files;
}
