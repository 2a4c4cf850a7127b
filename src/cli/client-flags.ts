import type { Command } from 'commander';
import { DrayError } from '../base/errors.js';
import type { ClientOptions } from '../rpc/connection.js';
import { flag, serverAddress, switchFlag } from './flags.js';

const GROUP = 'On a server:';

export interface ClientFlags {
  readonly server?: string;
  readonly apiKey?: string;
  readonly tls: boolean;
  readonly tlsCa?: string;
  readonly tlsClientCert?: string;
  readonly tlsClientKey?: string;
}

/** Gives a command the flags that say which server to call, and how. */
export function takingServer(command: Command): Command {
  const options = [
    flag('--server <address>', 'use the server at host:port').argParser(serverAddress),
    flag('--api-key <key>', 'its API key; the variable keeps it out of process lists'),
    switchFlag(command, '--tls', 'use TLS; each of the next three implies it'),
    flag('--tls-ca <file>', 'trust these authorities in place of the usual ones'),
    flag('--tls-client-cert <file>', 'a certificate for mutual TLS'),
    flag('--tls-client-key <file>', "that certificate's private key"),
  ];
  for (const option of options) command.addOption(option.helpGroup(GROUP));
  return command.hook('preAction', () => {
    const idle = options.find((option) => command.getOptionValueSource(option.attributeName()) === 'cli');
    if (idle && !command.getOptionValue('server')) command.error(`error: ${idle.long} needs --server`);
  });
}

export async function clientOptions(flags: ClientFlags): Promise<ClientOptions> {
  const { apiKey, tlsCa, tlsClientCert, tlsClientKey } = flags;
  if (!tlsClientCert !== !tlsClientKey) {
    const path = tlsClientCert ? '--tls-client-key' : '--tls-client-cert';
    throw new DrayError('invalid', [{ path, message: 'is needed for mutual TLS' }]);
  }
  if (!tlsCa && !tlsClientCert) return { apiKey, tls: flags.tls };
  const { readPem } = await import('../rpc/pem.js');
  const tls = {
    ca: tlsCa ? await readPem('--tls-ca', tlsCa, 'certificate') : undefined,
    cert: tlsClientCert ? await readPem('--tls-client-cert', tlsClientCert, 'certificate') : undefined,
    key: tlsClientKey ? await readPem('--tls-client-key', tlsClientKey, 'key') : undefined,
  };
  return { apiKey, tls };
}
