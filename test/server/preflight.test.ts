import { expect, test } from 'vitest';
import { checkHost } from '../../src/server/preflight.js';

test.each(['127.0.0.1', '127.8.9.10', 'localhost', '::1'])('%s is loopback', (host) => {
  expect(() => checkHost(host, false)).not.toThrow();
});

test.each(['0.0.0.0', '::', '', '192.0.2.1', '127.0.0.1.example'])('"%s" needs --insecure', (host) => {
  expect(() => checkHost(host, false)).toThrow('--insecure');
  expect(() => checkHost(host, true)).not.toThrow();
});
