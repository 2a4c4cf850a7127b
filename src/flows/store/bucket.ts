import { AwsClient } from 'aws4fetch';
import { fieldError, type DrayError } from '../../base/errors.js';

const TIMEOUT_MS = 300_000;

/** A root in an S3-compatible store, reached by the usual AWS variables. */
export class Bucket {
  private readonly client: AwsClient;
  private readonly base: string;

  constructor(private readonly root: string) {
    const {
      AWS_ACCESS_KEY_ID: accessKeyId,
      AWS_SECRET_ACCESS_KEY: secretAccessKey,
      AWS_SESSION_TOKEN: sessionToken,
    } = process.env;
    const { AWS_REGION, AWS_DEFAULT_REGION, AWS_ENDPOINT_URL_S3, AWS_ENDPOINT_URL } = process.env;
    if (!accessKeyId || !secretAccessKey) throw this.error('needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY');
    const region = AWS_REGION || AWS_DEFAULT_REGION || 'us-east-1';
    const endpoint = AWS_ENDPOINT_URL_S3 || AWS_ENDPOINT_URL || `https://s3.${region}.amazonaws.com`;
    const parts = root.slice('s3://'.length).split('/').filter(Boolean);
    this.base = [endpoint.replace(/\/$/, ''), ...parts.map(encodeURIComponent)].join('/');
    this.client = new AwsClient({
      accessKeyId,
      secretAccessKey,
      sessionToken: sessionToken || undefined,
      region,
      service: 's3',
      retries: 4,
    });
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    await this.send('PUT', key, bytes);
  }

  get(key: string): Promise<Uint8Array> {
    return this.send('GET', key);
  }

  private async send(method: string, key: string, body?: Uint8Array): Promise<Uint8Array> {
    const request = { method, body: body && new Uint8Array(body), signal: AbortSignal.timeout(TIMEOUT_MS) };
    const [status, answer] = await this.client
      .fetch(`${this.base}/${key}`, request)
      .then(async (response: Response) => [response.status, Buffer.from(await response.arrayBuffer())] as const)
      .catch((error: Error) =>
        Promise.reject(this.error(`cannot be reached: ${((error.cause as Error | undefined) ?? error).message}`)),
      );
    if (status < 300) return answer;
    throw this.error(
      `answered ${method} ${key} with ${status} ${/<Code>(\w+)</.exec(answer.toString())?.[1] ?? ''}`.trim(),
    );
  }

  private error(message: string): DrayError {
    return fieldError('unavailable', this.root, message);
  }
}
