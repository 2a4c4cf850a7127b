import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { DrayError } from '../../base/errors.js';
import { fileError } from '../../formats/text.js';
import { messageOf } from '../job.js';

/** A sender that has stalled is holding a slot. */
const SILENCE_MS = 30_000;

/** A request's body, unpacked. One that is too large is refused as soon as that shows. */
export async function readBody(request: IncomingMessage, maxMib: number): Promise<Uint8Array> {
  const maxBytes = maxMib * 2 ** 20;
  const tooLarge = fileError('body', `is too large (runner.http.max_body_mib is ${maxMib})`, undefined, 'exhausted');
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding !== 'identity' && encoding !== 'gzip') throw fileError('body', 'must be plain or gzip', encoding);
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge;

  const silence = setTimeout(() => request.destroy(new Error('the sender has stalled')), SILENCE_MS);
  try {
    const chunks: Buffer[] = [];
    let size = 0;
    // The connection must outlive a refusal, to carry it.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      if ((size += chunk.length) > maxBytes) throw tooLarge;
      chunks.push(chunk);
      silence.refresh();
    }
    const bytes = Buffer.concat(chunks);
    return encoding === 'gzip' ? await promisify(gunzip)(bytes, { maxOutputLength: maxBytes }) : bytes;
  } catch (error) {
    if (error instanceof DrayError || (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge;
    throw fileError('body', `cannot be read: ${messageOf(error)}`);
  } finally {
    clearTimeout(silence);
    request.resume();
  }
}
