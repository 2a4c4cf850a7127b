// A worker's side of a remote task.
import { mkdir, readFile, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { Observable } from 'rxjs';
import { unpackInto } from '../../apps/archive.js';
import { Warden } from '../../apps/process/warden.js';
import { storeVariables } from '../../apps/process/flow-host.js';
import { StoreFault } from '../../runs/store/database.js';
import { generalError } from '../../runs/failure.js';
import type { Launcher } from '../../runs/launcher.js';
import { MIB, type Limits } from '../../runs/limits.js';
import type { Claim } from '../../runs/store/holds.js';
import type { Store, StorePlace } from '../../runs/store/store.js';
import type { RunRow } from '../../runs/store/tables.js';
import type { TaskEvent } from '../../runs/threads/messages.js';
import { install } from '../environments/install.js';
import { messageOf } from '../launch/check.js';
import { BUNDLE_FILE } from '../launch/launch.js';
import { attempt } from '../run/attempt.js';
import { decodeValue, encodeValue } from '../values.js';
import type { Artifacts, Attempt } from '../workshop/messages.js';
import { Workshop } from '../workshop/workshop.js';
import type { SharedKit, TaskPayload } from './payload.js';

export class TaskLauncher implements Launcher {
  private warden?: Promise<Warden>;
  private readonly underWay = new Set<Promise<unknown>>();

  constructor(
    private readonly store: Store,
    private readonly place: StorePlace,
    private readonly limits: Limits,
  ) {}

  launch({ row }: Claim): Observable<TaskEvent> {
    return new Observable((subscriber) => {
      const leaving = new AbortController();
      const onLines = (lines: readonly string[]): void =>
        subscriber.next({ type: 'notes', notes: lines.map((message) => ({ level: 'output', message })) });
      const hooks = {
        signal: leaving.signal,
        timeoutSeconds: Math.min(this.limits.maxAppSeconds, this.limits.maxTimeLimitSeconds),
        onLines,
        onDelegated: () => undefined,
      };
      const work = attempt(hooks, (it) => this.perform(row, it))
        .then((artifacts) => {
          const { bytes: response } = encodeValue(artifacts, 'result');
          if (response.length > this.limits.maxAppOutputMib * MIB)
            throw new Error(`its artifacts are too large (maxAppOutputMib is ${this.limits.maxAppOutputMib})`);
          subscriber.next({ type: 'frame', frame: { kind: 'final', response, progress: { sequence: 1 } } });
          subscriber.complete();
        })
        .catch((error: unknown) =>
          subscriber.error(error instanceof StoreFault ? error : generalError('invalid', messageOf(error))),
        )
        .finally(() => this.underWay.delete(work));
      this.underWay.add(work);
      return () => leaving.abort();
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.underWay);
    await (await this.warden)?.close();
  }

  private async perform(row: RunRow, it: Attempt): Promise<Artifacts> {
    const { store, place, limits } = this;
    const read = async <T>(hash: string): Promise<T> =>
      decodeValue({ type: 'value', bytes: await store.contents.read(hash) }) as T;
    const { order, runId, kitHash, script, environment } = await read<TaskPayload>(row.inputHash!);
    it.write(`on the worker ${hostname()}, process ${process.pid}\n`);
    const warden = await (this.warden ??= Warden.start());
    const folder = await warden.newFolder('task-');
    let workshop: Workshop | undefined;
    try {
      const [code, cwd] = [join(folder, 'code'), join(folder, 'work')];
      await mkdir(cwd);
      await unpackInto(code, await store.contents.read(row.codeHash!), {
        name: 'code',
        maxUnpackedMib: limits.maxUnpackedMib,
      });
      const settings = {
        kit: { ...(await read<SharedKit>(kitHash)), runId, place },
        code: script ? undefined : { bundle: await readFile(join(code, BUNDLE_FILE), 'utf8'), packageFolders: [] },
        scripts: script ? { [order.step]: join(code, script) } : {},
        cwd,
        env: { PATH: process.env.PATH, HOME: cwd, TMPDIR: cwd, LANG: 'C.UTF-8', ...storeVariables() },
        mostIdle: 0,
      };
      workshop = new Workshop(settings, { warden, scratch: folder });
      return await workshop.do(order, environment && (await install(store, environment)), it);
    } finally {
      await workshop?.close();
      await rm(folder, { recursive: true, force: true }).catch(() => undefined);
    }
  }
}
