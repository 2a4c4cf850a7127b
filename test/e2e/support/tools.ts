import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export function findProgram(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => resolve(folder, name))).find((path) => existsSync(path));
}

/** Whether to skip the tests that need one of these programs. CI sets the variable, so that they fail instead. */
export function lacks(...names: string[]) {
  return process.env.DRAY_TEST_TOOLS !== 'required' && findProgram(...names) === undefined;
}

/** Makes a certificate that signs itself, and its key. */
export function certify(folder: string, name: string, address = '127.0.0.1') {
  const [cert, key] = ['crt', 'key'].map((extension) => join(folder, `${name}.${extension}`));
  const subject = ['-subj', `/CN=${name}`, '-addext', `subjectAltName=IP:${address}`];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, ...subject, '-out', cert], {
    stdio: 'ignore',
  });
  return { cert, key };
}
