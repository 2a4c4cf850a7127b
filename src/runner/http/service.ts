import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { fromJson, fromPairs, resolveOptions, type OptionValues } from '../../base/settings/index.js';
import { jsonEncoder } from '../codecs/json.js';
import { prepareJob, type Job } from '../job.js';
import type { AnyModel } from '../model.js';
import { SOLUTIONS_OPTION, type HTTP_OPTIONS } from '../options.js';
import { Run } from '../run.js';
import { readBody } from './body.js';
import { CallbackRules } from './callback-rules.js';
import { deliver } from './deliver.js';
import type { Logger } from './logger.js';
import { describeFailure, refusal, send, type Reply } from './reply.js';

const HEALTHY: Reply = { status: 200, contentType: 'application/json', body: '{"status":"SERVING"}\n' };
const CLOSING = refusal(503, 'the server is shutting down');

export type ServiceSettings = OptionValues<typeof HTTP_OPTIONS>['runner'];

/** Answers the requests for one model. */
export class Service {
  private readonly callbacks: CallbackRules;
  /** By the id of the request that holds each. It has no run while its body is being read. */
  private readonly slots = new Map<string, Run | undefined>();
  private readonly concluding = new Set<Promise<void>>();
  private isClosing = false;

  /** `given` has the model's options that the server was started with. */
  constructor(
    private readonly model: AnyModel,
    private readonly settings: ServiceSettings,
    private readonly given: object,
    private readonly logger: Logger,
  ) {
    this.callbacks = new CallbackRules(settings.http.callback);
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, url = '' } = request;
    if (this.isClosing) return send(response, CLOSING);
    if ((method === 'GET' || method === 'HEAD') && url.split('?')[0] === '/healthz') return send(response, HEALTHY);
    if (method !== 'POST')
      return send(response, refusal(405, 'use POST, with the input as the body'), { Allow: 'POST' });

    const id = randomUUID();
    response.setHeader('request_id', id);
    if (this.slots.size >= this.settings.http.max_parallel) {
      const error = `the server is full (runner.http.max_parallel is ${this.slots.size})`;
      this.logger.warn({ request_id: id, status: 429, error }, 'request refused');
      return send(response, refusal(429, error), { 'Retry-After': '1' });
    }
    this.slots.set(id, undefined);
    try {
      const callback = this.callbacks.choose(request.headers.callback_url as string | undefined);
      const job = await this.read(request);
      if (this.isClosing) send(response, CLOSING);
      else if (callback) this.startForCallback(id, job, response, callback);
      else if (!response.closed) this.startForResponse(id, job, response);
    } catch (error) {
      send(response, this.fail(id, error));
    } finally {
      if (!this.slots.get(id)) this.slots.delete(id);
    }
  }

  /** Stops every run, and waits until its best output has been sent. */
  async close(): Promise<void> {
    this.isClosing = true;
    for (const run of this.slots.values()) run?.stop();
    await Promise.all(this.concluding);
  }

  private async read(request: IncomingMessage): Promise<Job> {
    const { model, settings } = this;
    const query = new URLSearchParams(/\?.*/.exec(request.url ?? '')?.[0]);
    const usual = fromJson({ ...this.given, runner: { output: settings.output } });
    const { values, given } = resolveOptions(
      { ...(model.options as {}), ...SOLUTIONS_OPTION },
      usual,
      fromPairs(query),
    );
    return prepareJob(model, {
      bytes: await readBody(request, settings.http.max_body_mib),
      name: 'body',
      given: fromJson({ ...given, runner: undefined }),
      kept: values.runner.output.solutions,
      isValidated: settings.input.validate,
    });
  }

  private startForResponse(id: string, job: Job, response: ServerResponse): void {
    const run = this.start(id, job, (reply) => send(response, reply));
    response.on('close', () => response.writableEnded || run.stop());
  }

  private startForCallback(id: string, job: Job, response: ServerResponse, callback: URL): void {
    send(response, { status: 200, contentType: 'text/plain', body: id });
    this.start(id, job, (reply) => deliver(callback, id, reply, this.logger));
  }

  private start(id: string, job: Job, pass: (reply: Reply) => void | Promise<void>): Run {
    const run = new Run(this.model, job);
    this.slots.set(id, run);
    void run.ended.then(() => this.slots.delete(id));
    const concluding = this.conclude(id, run).then(pass);
    this.concluding.add(concluding);
    void concluding.then(() => this.concluding.delete(concluding));
    return run;
  }

  private async conclude(id: string, run: Run): Promise<Reply> {
    const { encoder = jsonEncoder() } = this.model;
    try {
      const body = await encoder.encode(await run.output);
      if (typeof body !== 'string' && !(body instanceof Uint8Array)) throw new TypeError('the encoder gave no bytes');
      this.logger.info({ request_id: id }, 'run ended');
      return { status: 200, contentType: encoder.contentType ?? 'application/octet-stream', body };
    } catch (error) {
      return this.fail(id, error);
    }
  }

  private fail(id: string, error: unknown): Reply {
    const { status, message } = describeFailure(error);
    const fields = { request_id: id, status, error: message };
    if (status === 500) this.logger.error({ ...fields, stack: (error as Error | undefined)?.stack }, 'run failed');
    else this.logger.warn(fields, 'request refused');
    return refusal(status, message);
  }
}
