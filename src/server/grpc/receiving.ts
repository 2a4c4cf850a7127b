import { createUnzip } from 'node:zlib';
import { ServerInterceptingCall, type ServerInterceptingCallInterface } from '@grpc/grpc-js';
import { toStatus } from '../../rpc/status.js';
import { gather, type Allowance } from '../incoming.js';

/** A flag for compression, and the message's length in four bytes. */
const PREFIX_BYTES = 5;

type Decompress = (message: Buffer, encoding: string) => Buffer | Promise<Buffer>;

/**
 * Replaces the parts of grpc-js that gather a message's chunks and unpack it. Its own know no limit on all calls
 * together, and join the chunks at the end, which for a large request holds up the main thread for longer than a health
 * check may take. No public hook reaches that far, so this must be given the innermost call. Should the fields go,
 * grpc-js's way still works.
 */
export function receiveWithin(call: ServerInterceptingCallInterface, allowance: Allowance): ServerInterceptingCall {
  if ('decoder' in call) call.decoder = new MessageGatherer(allowance);
  if ('decompressMessage' in call) {
    const usual = (call.decompressMessage as Decompress).bind(call);
    call.decompressMessage = ((message, encoding) =>
      ['gzip', 'deflate'].includes(encoding) ? unpack(message, allowance) : usual(message, encoding)) as Decompress;
  }
  return new ServerInterceptingCall(call, {
    // This fires at the end of every call.
    start: (next) => next({ onCancel: () => allowance.release() }),
    // A run's headers go out once it is accepted, and from then on the queue's limits count it.
    sendMetadata(metadata, next) {
      allowance.release();
      next(metadata);
    },
  });
}

async function unpack(message: Buffer, allowance: Allowance): Promise<Buffer> {
  const unpacking = createUnzip().end(message.subarray(PREFIX_BYTES));
  const bytes = await gather(unpacking, allowance).catch((error: unknown) => Promise.reject(toStatus(error)));
  return Buffer.from(bytes.buffer);
}

/** Copies each chunk, as it comes, to its place in memory that workers can read. */
export class MessageGatherer {
  private readonly prefix = Buffer.alloc(PREFIX_BYTES);
  /** The prefix until that is whole, and then the message. */
  private target: Buffer = this.prefix;
  private filled = 0;

  constructor(private readonly allowance: Allowance) {}

  /** Returns the messages that the chunk completes, each with its prefix. A throw becomes RESOURCE_EXHAUSTED. */
  write(chunk: Buffer): Buffer[] {
    this.allowance.spend(chunk.length);
    const messages: Buffer[] = [];
    for (let at = 0; at < chunk.length;) {
      const copied = chunk.copy(this.target, this.filled, at);
      at += copied;
      this.filled += copied;
      if (this.target === this.prefix && this.filled === PREFIX_BYTES) this.target = this.allocate();
      if (this.filled === this.target.length) {
        messages.push(this.target);
        this.target = this.prefix;
        this.filled = 0;
      }
    }
    return messages;
  }

  /** The system gives the memory only as it is written, so a length that is merely claimed costs nothing. */
  private allocate(): Buffer {
    const length = this.prefix.readUInt32BE(1);
    this.allowance.checkSize(length);
    const message = Buffer.from(new SharedArrayBuffer(PREFIX_BYTES + length));
    this.prefix.copy(message);
    return message;
  }
}
