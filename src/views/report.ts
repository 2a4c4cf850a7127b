import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { Report } from './types.js';

/** Where the build puts the dashboard. */
export const DASHBOARD_FOLDER = new URL('../../dist/dashboard/', import.meta.url);

/** One file that needs nothing else. The user's text is only ever in its JSON, from which the script shows it. */
export async function reportHtml(report: Report): Promise<string> {
  const read = (name: string): Promise<string> => readFile(new URL(name, DASHBOARD_FOLDER), 'utf8');
  const [script, style] = await Promise.all([read('report.js'), read('report.css')]);
  const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}">
<title>Dray</title>
<style>${style}</style>
<body>
<noscript>This plan is drawn by JavaScript, which is switched off.</noscript>
<script type="application/json" id="report">${JSON.stringify(report).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
`;
}
