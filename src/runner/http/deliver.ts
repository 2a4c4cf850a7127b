import { request as plainRequest } from 'node:http';
import { request as secureRequest } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../job.js';
import type { Logger } from './logger.js';
import { headersOf, type Reply } from './reply.js';

/** Before each attempt. */
const PAUSES_MS = [0, 500, 2000];
const ATTEMPT_MS = 30_000;

/** Posts an output or a failure to a callback. A redirect counts as a refusal. */
export async function deliver(url: URL, id: string, reply: Reply, logger: Logger): Promise<void> {
  // The rest of the URL may hold a secret.
  const fields = { request_id: id, callback: url.origin };
  for (const [earlier, pause] of PAUSES_MS.entries()) {
    await sleep(pause);
    try {
      await post(url, id, reply);
      return logger.info(fields, 'callback delivered');
    } catch (error) {
      logger.warn({ ...fields, attempt: earlier + 1, error: messageOf(error) }, 'callback failed');
    }
  }
  logger.error(fields, 'callback given up');
}

function post(url: URL, id: string, reply: Reply): Promise<void> {
  const request = url.protocol === 'https:' ? secureRequest : plainRequest;
  const headers = { ...headersOf(reply), request_id: id };
  return new Promise((resolve, reject) => {
    request(url, { method: 'POST', headers, agent: false, signal: AbortSignal.timeout(ATTEMPT_MS) }, (response) => {
      const { statusCode = 0 } = response.destroy();
      if (statusCode >= 200 && statusCode < 300) resolve();
      else reject(new Error(`the answer was ${statusCode}`));
    })
      .on('error', reject)
      .end(reply.body);
  });
}
