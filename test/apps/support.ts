import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pino } from 'pino';
import { lastValueFrom } from 'rxjs';
import { packFiles } from '../../src/apps/index.js';
import { AppsClient, ExperimentsClient, KeysClient, RunsClient } from '../../src/rpc/client.js';
import { DEFAULT_LIMITS } from '../../src/runs/limits.js';
import { startServer } from '../../src/server/server.js';
import { cleanUps, scratchFolder } from '../e2e/support/process.js';
import { emptyPlace, type Place } from '../e2e/support/stores.js';

export const bytes = (text: string) => Buffer.from(text);
export const text = (content?: Uint8Array) => Buffer.from(content!).toString();

export function archiveOf(files: Record<string, string>) {
  return packFiles(Object.entries(files).map(([path, content]) => ({ path, bytes: bytes(content) })));
}

export function folderOf(files: Record<string, string>) {
  const folder = scratchFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** A quick app that runs its input as a script, after `preamble`. `report 5` gives a result of that value. */
export function shellApp(manifest = '', preamble = '') {
  const main = `#!/bin/sh
report() { echo '{"solution":{},"statistics":{"result":{"value":'"$1"'}}}'; }
for option; do case $option in --level=*) level=\${option#*=} ;; esac; done
${preamble}
eval "$(cat inputs/script 2>/dev/null || cat)"
`;
  return { 'app.yaml': `type: go\nfiles: ['**']\n${manifest}`, main };
}

export function connectTo(address: string, apiKey?: string) {
  const [apps, experiments, runs, keys] = [
    new AppsClient(address, { apiKey }),
    new ExperimentsClient(address, { apiKey }),
    new RunsClient(address, { apiKey }),
    new KeysClient(address, { apiKey }),
  ] as const;
  cleanUps.unshift(() => [apps, experiments, runs, keys].forEach((client) => client.close()));
  const awaitRun = async (runId: string) => {
    await lastValueFrom(apps.watchAppRun({ runId }));
    const { run, logs, result } = await apps.getAppRun({ runId, withResult: true });
    return {
      ...run!,
      result,
      logs,
      lines: logs.filter(({ level }) => level === 'output').map(({ message }) => message),
    };
  };
  const submit = async (appId: string, input: string | Uint8Array, more = {}) =>
    apps.createAppRun({ appId, input: typeof input === 'string' ? bytes(input) : input, ...more });
  const results = async (name: { appId: string; id: string; kind?: string }) => {
    await lastValueFrom(experiments.watchExperiment(name));
    const experiment = await experiments.getExperiment(name);
    return { ...experiment, ...experiment.results! };
  };
  return {
    apps,
    experiments,
    runs,
    keys,
    submit,
    awaitRun,
    results,
    push: async (appId: string, files: Record<string, string>, versionId = '') =>
      apps.pushApp({ appId, versionId, archive: await archiveOf(files) }),
    run: async (appId: string, input: string | Uint8Array, more = {}) =>
      awaitRun((await submit(appId, input, more)).id),
    /** Makes an experiment, and waits for its results. */
    conduct: async (appId: string, design: any, id = '') =>
      results(await experiments.createExperiment({ appId, id, design })),
    async inputSet(appId: string, id: string, scripts: string[]) {
      const inputIds = scripts.map((_, at) => `${id}-${at}`);
      for (const [at, script] of scripts.entries())
        await apps.createInput({ appId, id: inputIds[at], content: bytes(script) });
      await apps.createInputSet({ appId, id, inputIds });
      return id;
    },
  };
}

export type Lab = Awaited<ReturnType<typeof openLab>>;

/** A real server in this process. Its online tests go by `clock.now`. */
export async function openLab({ limits = {}, ...settings }: any = {}, given?: Place) {
  const place = given ?? (await emptyPlace('SQLite'));
  const clock = { now: Date.parse('2031-03-01T13:00Z') };
  const server = await startServer(
    {
      ...place,
      host: '127.0.0.1',
      insecure: false,
      grpcPort: 0,
      httpPort: 0,
      isWorker: place.database !== undefined,
      patienceSeconds: 20,
      limits: { ...DEFAULT_LIMITS, maxConcurrentSolves: 2, ...limits },
      openRoads: async () => undefined,
      clock: () => clock.now,
      ...settings,
    },
    pino({ level: 'silent' }),
  );
  cleanUps.unshift(() => server.shutDown());
  return {
    ...connectTo(server.grpcAddress),
    ...place,
    clock,
    address: server.grpcAddress,
    httpAddress: server.httpAddress,
  };
}

/** A process that has ended may stay listed until it is reaped. */
export function isRunning(pid: number | string) {
  const status = `/proc/${pid}/stat`;
  if (existsSync(status)) return !/\) Z/.test(readFileSync(status, 'utf8'));
  try {
    return process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

/** A script that waits until `open` is called. */
export function gate() {
  const path = join(scratchFolder(), 'open');
  return { wait: `until [ -e '${path}' ]; do sleep 0.02; done`, open: () => writeFileSync(path, '') };
}
