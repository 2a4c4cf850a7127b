import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DrayError } from '../../base/errors.js';
import { gather } from '../incoming.js';
import type { Exchange } from './replies.js';

/** A request's body, unpacked, where workers can read it. One that is too large is refused as soon as that shows. */
export async function readBody(exchange: Exchange): Promise<Uint8Array> {
  const request = exchange.env.incoming;
  const allowance = exchange.get('allowance');
  allowance.checkSize(Number(request.headers['content-length'] ?? 0));
  const source = unpacked(request);
  // The connection must outlive a refusal, to carry it.
  return gather(source.iterator({ destroyOnReturn: source !== request }), allowance);
}

function unpacked(request: IncomingMessage): Readable {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding === 'identity') return request;
  if (encoding !== 'gzip') {
    const message = `must be plain or packed with gzip, not ${encoding.slice(0, 20)}`;
    throw new DrayError('invalid', [{ path: 'body', message }]);
  }
  const gunzip = createGunzip();
  return request.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
}
