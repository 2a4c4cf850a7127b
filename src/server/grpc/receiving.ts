import type { ServerInterceptingCallInterface } from '@grpc/grpc-js';
import { MIB } from '../../runs/limits.js';

/** A flag for compression, and the message's length in four bytes. */
const PREFIX_BYTES = 5;

/**
 * Replaces the part of grpc-js that gathers a message's chunks. Its own joins them all at the end, which for a large
 * request holds up the main thread for longer than a health check may take. No public hook reaches that far, so this
 * must be given the innermost call. Should the field go, grpc-js's way still works.
 */
export function receiveIntoSharedMemory(call: ServerInterceptingCallInterface, maxMessageMib: number): void {
  if ('decoder' in call) call.decoder = new MessageGatherer(maxMessageMib);
}

/** Copies each chunk, as it comes, to its place in memory that workers can read. */
export class MessageGatherer {
  private readonly prefix = Buffer.alloc(PREFIX_BYTES);
  /** The prefix until that is whole, and then the message. */
  private target: Buffer = this.prefix;
  private filled = 0;

  constructor(private readonly maxMessageMib: number) {}

  /** Returns the messages that the chunk completes, each with its prefix. A throw becomes RESOURCE_EXHAUSTED. */
  write(chunk: Buffer): Buffer[] {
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
    if (length > this.maxMessageMib * MIB) {
      throw new Error(`a request of ${length} bytes is too large (maxMessageMib is ${this.maxMessageMib})`);
    }
    const message = Buffer.from(new SharedArrayBuffer(PREFIX_BYTES + length));
    this.prefix.copy(message);
    return message;
  }
}
