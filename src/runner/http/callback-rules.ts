import { fileError } from '../../formats/text.js';

const HOST = /^([^\s/:@?#*[\]]+|\[[\da-f:.]+\])(?::(\d{1,5}))?$/i;

/** Where a request's output is to be posted, if anywhere. */
export class CallbackRules {
  private readonly usual?: URL;
  private readonly allowed: readonly { readonly hostname: string; readonly port?: number }[];

  constructor({ url, allowed_hosts: hosts }: { url: string | undefined; allowed_hosts: readonly string[] }) {
    if (url) this.usual = parseUrl(url, 'runner.http.callback.url');
    this.allowed = hosts.map((host) => {
      const [, name, port] = HOST.exec(host) ?? [];
      if (!name || !URL.canParse(`http://${host}`)) {
        throw fileError('runner.http.callback.allowed_hosts', 'must list a host or host:port in each entry', host);
      }
      return { hostname: new URL(`http://${name}`).hostname, port: port ? Number(port) : undefined };
    });
  }

  /** Given the request's `callback_url` header. Undefined if the server is synchronous. */
  choose(header: string | undefined): URL | undefined {
    const { usual, allowed } = this;
    if (!header) {
      if (usual || allowed.length === 0) return usual;
      throw fileError('callback_url', 'is a header that this server needs, since it has no callback URL of its own');
    }
    if (allowed.length === 0) throw fileError('callback_url', 'is a header that this server does not allow');
    const url = parseUrl(header, 'callback_url');
    const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
    if (allowed.some((host) => host.hostname === url.hostname && (host.port ?? port) === port)) return url;
    throw fileError('callback_url', 'names a host that this server does not allow', url.host);
  }
}

/** The text is not shown, since it may hold a password. */
function parseUrl(text: string, path: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw fileError(path, 'must be a URL that begins with http:// or https://');
}
