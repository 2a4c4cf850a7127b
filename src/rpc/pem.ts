import { X509Certificate, createPrivateKey } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { DrayError } from '../base/errors.js';
import { describeSystemError } from '../base/system-error.js';

const EXPECTED = { certificate: 'a certificate in PEM', key: 'a private key in PEM, without a passphrase' };

/** Reads the file that a flag names. Node would pass over an unreadable authority in silence, and then trust nobody. */
export async function readPem(flag: string, file: string, kind: keyof typeof EXPECTED): Promise<Buffer> {
  const fail = (problem: string): DrayError =>
    new DrayError('invalid', [{ path: flag, message: `${JSON.stringify(file)} ${problem}` }]);
  const pem = await readFile(file).catch((error: unknown) => {
    throw fail(`cannot be read: ${describeSystemError(error)}`);
  });
  if (!holds(pem, kind)) throw fail(`must hold ${EXPECTED[kind]}`);
  return pem;
}

function holds(pem: Buffer, kind: keyof typeof EXPECTED): boolean {
  try {
    const key = kind === 'key' ? createPrivateKey({ key: pem, passphrase: '' }) : new X509Certificate(pem).publicKey;
    return key !== undefined && pem.includes('-----BEGIN');
  } catch {
    return false;
  }
}
