import type { DescMessage, JsonObject, MessageShape } from '@bufbuild/protobuf';
import { fileError } from '../../formats/text.js';
import type { Decoder, Encoder } from './codec.js';
import { toJson } from './json.js';

/** A message type as ts-proto and protobuf.js make them. */
export interface MessageType<Message> {
  decode(bytes: Uint8Array): Message;
  encode(message: Message): { finish(): Uint8Array };
}

/** Reads a message of a type from Protobuf-ES, ts-proto or protobuf.js, or else a `google.protobuf.Struct` as JSON. */
export function protobufDecoder<Type extends DescMessage>(type: Type): Decoder<MessageShape<Type>>;
export function protobufDecoder<Input = unknown>(type?: Pick<MessageType<Input>, 'decode'>): Decoder<Input>;
export function protobufDecoder(type?: DescMessage | Pick<MessageType<unknown>, 'decode'>): Decoder<unknown> {
  return {
    async decode(bytes, name) {
      const { protobuf, StructSchema } = await import('./protobuf-library.js');
      try {
        if (!type) return protobuf.toJson(StructSchema, protobuf.fromBinary(StructSchema, bytes));
        return 'decode' in type ? type.decode(bytes) : protobuf.fromBinary(type, bytes);
      } catch (error) {
        throw fileError(name, `is not the Protocol Buffers message expected: ${(error as Error).message}`);
      }
    },
  };
}

/** Writes the output as a message of that type, or else as a `Struct`. In a list, each message follows its length. */
export function protobufEncoder(type?: DescMessage | Pick<MessageType<never>, 'encode'>): Encoder {
  return {
    contentType: 'application/x-protobuf',
    async encode(output) {
      const { protobuf, StructSchema, BinaryWriter } = await import('./protobuf-library.js');
      const encodeOne = (message: unknown): Uint8Array => {
        if (!type)
          return protobuf.toBinary(StructSchema, protobuf.fromJson(StructSchema, toJson(message) as JsonObject));
        if ('encode' in type) return type.encode(message as never).finish();
        return protobuf.toBinary(type, protobuf.create(type, message as Record<string, unknown>));
      };
      if (!Array.isArray(output)) return encodeOne(output ?? {});
      return output.reduce((writer, message) => writer.bytes(encodeOne(message)), new BinaryWriter()).finish();
    },
  };
}
