import { X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { DrayError } from '../base/errors.js';
import { readPem } from '../rpc/pem.js';

export interface TlsFiles {
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  /** Set for mutual TLS. */
  readonly tlsClientCa?: string;
}

export interface Tls {
  readonly cert: Buffer;
  readonly key: Buffer;
  readonly clientCa?: Buffer;
}

/** Undefined if no file is named. */
export async function readTls({ tlsCert, tlsKey, tlsClientCa }: TlsFiles): Promise<Tls | undefined> {
  if (!tlsCert && !tlsKey && !tlsClientCa) return undefined;
  if (!tlsCert || !tlsKey) {
    throw new DrayError('invalid', [{ path: tlsCert ? '--tls-key' : '--tls-cert', message: 'is needed for TLS' }]);
  }
  const cert = await readPem('--tls-cert', tlsCert, 'certificate');
  const key = await readPem('--tls-key', tlsKey, 'key');
  const clientCa = tlsClientCa ? await readPem('--tls-client-ca', tlsClientCa, 'certificate') : undefined;
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    const subject = new X509Certificate(cert).subject;
    const message = `cannot be used with the certificate of ${subject}: ${(error as { reason?: string }).reason ?? String(error)}`;
    throw new DrayError('invalid', [{ path: '--tls-key', message }]);
  }
  return { cert, key, clientCa };
}
