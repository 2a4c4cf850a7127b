import { DrayError } from '../base/errors.js';
import { generalError } from '../runs/failure.js';
import { MIB, type Limits } from '../runs/limits.js';
import { joinInSharedMemory } from '../runs/threads/shared-memory.js';

/** A request this small always has room, so a run can be stopped however full the server is. */
const SMALL_BYTES = 1 << 16;

/** What one request may take. Its checks throw `exhausted`. */
export interface Allowance {
  /** Of a whole message, which may only have been announced. */
  checkSize(bytes: number): void;
  /** For bytes as they come, so that a sender that stalls holds only what it has sent. */
  spend(bytes: number): void;
  release(): void;
}

/** For calls that carry no model. Some of them need no key, and must take no room from those who have one. */
export const SMALL_ALLOWANCE: Allowance = {
  checkSize(bytes) {
    if (bytes > SMALL_BYTES) throw tooLarge(`this call takes at most ${SMALL_BYTES} bytes`);
  },
  spend: () => undefined,
  release: () => undefined,
};

/** Bounds the requests of both ports, from their first byte until they are accepted or answered. */
export class Incoming {
  private total = 0;

  constructor(private readonly limits: Pick<Limits, 'maxMessageMib' | 'maxIncomingMib'>) {}

  get bytes(): number {
    return this.total;
  }

  allow(): Allowance {
    const { maxMessageMib, maxIncomingMib } = this.limits;
    let spent = 0;
    let isReleased = false;
    return {
      checkSize(bytes) {
        if (bytes > maxMessageMib * MIB) throw tooLarge(`maxMessageMib is ${maxMessageMib}`);
      },
      spend: (bytes) => {
        if (isReleased) throw generalError('cancelled', 'the call has ended');
        // Alone, a request fits even if this limit is below the one on its size.
        const isAlone = this.total - spent <= SMALL_BYTES;
        if (this.total + bytes > maxIncomingMib * MIB && spent + bytes > SMALL_BYTES && !isAlone) {
          const limit = `maxIncomingMib is ${maxIncomingMib}`;
          throw generalError('exhausted', `the server is busy receiving other requests (${limit})`);
        }
        spent += bytes;
        this.total += bytes;
      },
      release: () => {
        if (!isReleased) this.total -= spent;
        isReleased = true;
      },
    };
  }
}

/** All of a message of unknown length, where workers can read it. It is refused as soon as it passes a limit. */
export async function gather(source: AsyncIterable<Buffer>, allowance: Allowance): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of source) {
      allowance.checkSize((size += chunk.length));
      allowance.spend(chunk.length);
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof DrayError) throw error;
    throw new DrayError('invalid', [{ path: 'body', message: `cannot be read: ${(error as Error).message}` }]);
  }
  return joinInSharedMemory(chunks);
}

function tooLarge(limit: string): DrayError {
  return new DrayError('exhausted', [{ path: 'body', message: `is too large (${limit})` }]);
}
