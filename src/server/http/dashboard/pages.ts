import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { DASHBOARD_FOLDER } from '../../../views/report.js';
import type { Tiles } from '../../../views/types.js';
import type { App, Env } from '../replies.js';

/** The dashboard's own files. They hold nothing of any user's, and so need no key. */
export async function dashboardPages(tiles: Tiles | undefined): Promise<App> {
  const app = new Hono<Env>({ strict: false });
  const examples = (await readdir(new URL('examples/', DASHBOARD_FOLDER))).map((name) => `examples/${name}`);
  for (const name of ['index.html', 'app.js', 'app.css', 'icon.svg', ...examples]) {
    const content = await readFile(new URL(name, DASHBOARD_FOLDER));
    const headers = {
      'Content-Type': getMimeType(name) ?? 'application/octet-stream',
      'Content-Security-Policy': policyOf(tiles),
      'Cache-Control': 'no-cache',
      ETag: `"${createHash('sha256').update(content).update(policyOf(tiles)).digest('base64url')}"`,
    };
    app.get(name === 'index.html' ? '/' : `/dashboard/${name}`, (exchange) =>
      exchange.req.header('If-None-Match') === headers.ETag
        ? exchange.body(null, 304, headers)
        : exchange.body(content, 200, headers),
    );
  }
  return app;
}

function policyOf(tiles: Tiles | undefined): string {
  const tileOrigin = tiles ? ` ${new URL(tiles.url.replace('{s}', '*')).origin}` : '';
  return `default-src 'self'; img-src 'self' data:${tileOrigin}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;
}
