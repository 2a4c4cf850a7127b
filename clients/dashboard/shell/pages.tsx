import type { VNode } from 'preact';
import { AppPage } from '../apps/app.js';
import { AppsPage } from '../apps/apps.js';
import { AppRunPage } from '../apps/run.js';
import type { ServerInfo } from '../contract.js';
import { ExperimentPage } from '../experiments/experiment.js';
import { FlowPage } from '../flows/flow.js';
import { FlowsPage } from '../flows/flows.js';
import { RunPage } from '../pages/run.js';
import { RunsPage } from '../pages/runs.js';
import { StartPage } from '../pages/start.js';

interface Page {
  readonly pattern: RegExp;
  /** Its entry in the header, if it has one. */
  readonly menu?: { readonly label: string; readonly link: string };
  /** `parts` are the pattern's groups. */
  readonly show: (server: ServerInfo, parts: readonly string[]) => VNode;
}

/** A new page is one more entry here. */
export const PAGES: readonly Page[] = [
  { pattern: /^\/$/, menu: { label: 'New plan', link: '#/' }, show: (server) => <StartPage server={server} /> },
  { pattern: /^\/runs\/?$/, menu: { label: 'Runs', link: '#/runs' }, show: () => <RunsPage /> },
  { pattern: /^\/runs\/([\w.-]+)$/, show: (server, [id]) => <RunPage key={id} server={server} runId={id} /> },
  { pattern: /^\/apps\/?$/, menu: { label: 'Apps', link: '#/apps' }, show: () => <AppsPage /> },
  { pattern: /^\/apps\/([\w.-]+)$/, show: (_, [appId]) => <AppPage key={appId} appId={appId} /> },
  {
    pattern: /^\/apps\/[\w.-]+\/runs\/([\w.-]+)$/,
    show: (server, [id]) => <AppRunPage key={id} server={server} runId={id} />,
  },
  {
    pattern: /^\/apps\/([\w.-]+)\/experiments\/(\w+)\/([\w.-]+)$/,
    show: (_, [appId, kind, id]) => <ExperimentPage key={`${appId}/${kind}/${id}`} appId={appId} kind={kind} id={id} />,
  },
  { pattern: /^\/flows\/?$/, menu: { label: 'Flows', link: '#/flows' }, show: () => <FlowsPage /> },
  { pattern: /^\/flows\/([\w-]+)$/, show: (_, [id]) => <FlowPage key={id} runId={id} /> },
];
