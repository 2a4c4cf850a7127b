import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DrayError, type ErrorCode } from '../../base/errors.js';
import { MIB } from '../../runs/limits.js';
import { joinInSharedMemory } from '../../runs/threads/shared-memory.js';

/** A request's body, unpacked, where workers can read it. One that is too large is refused as soon as that shows. */
export async function readBody(request: IncomingMessage, maxMessageMib: number): Promise<Uint8Array> {
  const checkSize = (bytes: number): void => {
    if (bytes > maxMessageMib * MIB) throw bodyError('exhausted', `is too large (maxMessageMib is ${maxMessageMib})`);
  };
  checkSize(Number(request.headers['content-length'] ?? 0));
  const source = unpacked(request);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // The connection must outlive a refusal, to carry it.
    for await (const chunk of source.iterator({ destroyOnReturn: source !== request })) {
      checkSize((size += chunk.length));
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof DrayError ? error : bodyError('invalid', `cannot be read: ${(error as Error).message}`);
  }
  return joinInSharedMemory(chunks);
}

function unpacked(request: IncomingMessage): Readable {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding === 'identity') return request;
  if (encoding !== 'gzip')
    throw bodyError('invalid', `must be plain or packed with gzip, not ${encoding.slice(0, 20)}`);
  const gunzip = createGunzip();
  return request.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
}

function bodyError(code: ErrorCode, message: string): DrayError {
  return new DrayError(code, [{ path: 'body', message }]);
}
