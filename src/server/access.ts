import { timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import type { Caller } from '../runs/caller.js';
import { generalError } from '../runs/failure.js';
import { SECRET_PREFIX, hashSecret, type KeyRow, type Keys } from '../runs/store/keys.js';
import { isLoopback } from './preflight.js';

const HOW_TO_SEND = 'send it in the header "authorization: Bearer KEY"';

/** The headers that say who calls, and from where. */
export interface Credentials {
  readonly authorization?: string;
  readonly apitoken?: string;
  readonly host?: string;
  readonly origin?: string;
  readonly 'sec-fetch-site'?: string;
  readonly 'sec-fetch-mode'?: string;
}

export interface Exposure {
  readonly host: string;
  /** Whether callers without keys may come from other machines. */
  readonly insecure: boolean;
}

/** Decides who may call. It works from a copy of the keys, so that it costs nothing and outlasts a failing store. */
export class Gate {
  private keys: readonly KeyRow[] = [];
  private lastRefresh: Promise<unknown> = Promise.resolve();
  private nextRefresh?: Promise<void>;

  constructor(
    private readonly store: Keys,
    private readonly exposure: Exposure,
  ) {}

  get hasKeys(): boolean {
    return this.keys.length > 0;
  }

  /** Reads the keys anew. Callers share a reading, so a flood of wrong keys is never more than one query at a time. */
  refresh(): Promise<void> {
    this.nextRefresh ??= this.lastRefresh.then(async () => {
      this.nextRefresh = undefined;
      this.keys = await this.store.list();
    });
    this.lastRefresh = this.nextRefresh.catch(() => undefined);
    return this.nextRefresh;
  }

  async admit(credentials: Credentials): Promise<Caller> {
    const secret = secretIn(credentials);
    // It may have been made a moment ago.
    if (secret?.startsWith(SECRET_PREFIX) && !this.match(secret)) await this.refresh().catch(cannotCheck);
    if (!this.hasKeys) return this.admitAnyone(credentials);
    if (!secret) throw generalError('unauthenticated', `this server needs an API key; ${HOW_TO_SEND}`);
    const key = this.match(secret);
    if (!key) throw generalError('unauthenticated', 'the API key is not one that this server knows');
    if (key.revokedAt !== null) throw generalError('unauthenticated', 'the API key has been revoked');
    return { owner: key.name, isAdmin: key.admin === 1 };
  }

  /** Compares with every key, so that the time taken says nothing. */
  private match(secret: string): KeyRow | undefined {
    const hash = hashSecret(secret);
    return this.keys.filter((key) => timingSafeEqual(hash, Buffer.from(key.hash, 'hex')))[0];
  }

  /** With no keys, all that keeps a web page from using the server through its visitor's browser. */
  private admitAnyone(credentials: Credentials): Caller {
    const { host = 'localhost', origin } = credentials;
    const target = parseUrl(`http://${host}`);
    const refuse = (what: string): Error =>
      generalError('forbidden', `this server has no API keys, so it refuses ${what}; see \`dray keys create\``);
    // A page can point a name of its own at this machine, but not an address.
    if (!this.exposure.insecure && !(target && (isIP(bare(target)) || isLocalName(target)))) {
      throw refuse(`the host ${JSON.stringify(host.slice(0, 100))}`);
    }
    if (origin !== undefined && !isSamePlace(parseUrl(origin), target)) {
      throw refuse(`the origin ${JSON.stringify(origin.slice(0, 100))}`);
    }
    if (credentials['sec-fetch-site'] === 'cross-site' && credentials['sec-fetch-mode'] !== 'navigate') {
      throw refuse("another site's page");
    }
    return { owner: '', isAdmin: !this.exposure.insecure && isLoopback(this.exposure.host) };
  }
}

/** The store's own error may name its address and user, and this caller is a stranger. */
function cannotCheck(): never {
  throw generalError('unavailable', 'the API key cannot be checked while the store is failing');
}

function secretIn({ authorization, apitoken }: Credentials): string | undefined {
  return (apitoken || authorization)?.replace(/^(bearer|apitoken)\s+/i, '').trim();
}

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

function bare({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

function isLocalName(url: URL): boolean {
  return isLoopback(bare(url)) || url.hostname.endsWith('.localhost');
}

function isSamePlace(origin: URL | undefined, target: URL | undefined): boolean {
  if (!origin || !target || origin.port !== target.port) return false;
  return origin.hostname === target.hostname || (isLocalName(origin) && isLocalName(target));
}
