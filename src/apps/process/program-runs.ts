import { rm } from 'node:fs/promises';
import { Observable } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import type { ProgramResult } from '../../formats/apps/program-output.js';
import { readLeaves } from '../../formats/apps/statistics.js';
import type { Secret } from '../../gen/dray/apps/v1/apps.js';
import type { Slot } from '../../runs/launcher.js';
import type { Limits } from '../../runs/limits.js';
import type { Note } from '../../runs/store/history.js';
import type { Store, StorePlace } from '../../runs/store/store.js';
import type { RunRow } from '../../runs/store/tables.js';
import type { Frame, TaskEvent } from '../../runs/threads/messages.js';
import { Catalog } from '../catalog.js';
import { launchOf } from '../run-rows.js';
import { revealSecrets } from '../secrets.js';
import type { Vault } from '../vault.js';
import { CodeCache } from './code-cache.js';
import { execute } from './execute.js';
import { flowVariables } from './flow-host.js';
import { ProgramLog } from './log.js';
import { environmentOf, placeInputs, placeSecrets } from './run-folder.js';
import type { Runtimes } from './runtimes.js';
import { Warden } from './warden.js';

const LOG_MS = 200;

/** Runs pushed programs, each in a fresh folder. */
export class ProgramRuns {
  private site?: Promise<{ warden: Warden; cache: CodeCache }>;
  private readonly underWay = new Set<Promise<unknown>>();

  constructor(
    private readonly store: Store,
    private readonly place: StorePlace,
    private readonly limits: Limits,
    private readonly vault: Vault,
    private readonly runtimes: Runtimes,
  ) {}

  run(row: RunRow, slot: Slot): Observable<TaskEvent> {
    return new Observable((subscriber) => {
      const leaving = new AbortController();
      const note = (notes: readonly Note[]): void => {
        if (notes.length > 0) subscriber.next({ type: 'notes', notes });
      };
      const work = this.runLogged(row, slot, note, leaving.signal)
        .then((frame) => subscriber.next({ type: 'frame', frame }))
        .then(
          () => subscriber.complete(),
          (error: unknown) => subscriber.error(error),
        )
        .finally(() => this.underWay.delete(work));
      this.underWay.add(work);
      return () => leaving.abort();
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.underWay);
    await (await this.site?.catch(() => undefined))?.warden.close();
  }

  private async runLogged(
    row: RunRow,
    slot: Slot,
    note: (notes: readonly Note[]) => void,
    signal: AbortSignal,
  ): Promise<Frame> {
    const began = performance.now();
    const warning = this.runtimes.warning(launchOf(row));
    if (warning) note([{ level: 'warning', message: warning }]);
    const secrets = await this.secretsOf(row);
    const log = new ProgramLog(secrets.map(({ value }) => value));
    const sending = setInterval(() => note(log.take()), LOG_MS);
    try {
      return toFrame(await this.runInFolder(row, slot, secrets, log, signal), (performance.now() - began) / 1000);
    } catch (error) {
      throw secrets.length > 0 ? masked(error, log) : error;
    } finally {
      clearInterval(sending);
      note(log.finish());
    }
  }

  private async runInFolder(
    row: RunRow,
    slot: Slot,
    secrets: readonly Secret[],
    log: ProgramLog,
    signal: AbortSignal,
  ): Promise<ProgramResult> {
    const { limits } = this;
    const launch = launchOf(row);
    const isMultiFile = launch.format === 'multi-file';
    const { warden, cache } = await this.openSite();
    const input = await this.store.contents.read(row.inputHash!);
    return cache.using(row.codeHash!, launch.entrypoint, async (code) => {
      const cwd = await warden.newFolder('run-');
      try {
        await code.placeIn(cwd);
        if (isMultiFile) await placeInputs(cwd, input, limits.maxUnpackedMib);
        await placeSecrets(cwd, secrets);
        const env = {
          ...environmentOf(launch, cwd, secrets),
          ...(launch.type === 'flow' && flowVariables(this.place, row)),
        };
        const variables = Object.keys(env).filter((name) => name !== 'PATH');
        const command = this.runtimes.command(launch, { run: cwd, code: code.folder, variables });
        const program = { command, cwd, env, stdin: isMultiFile ? undefined : input };
        return await execute(program, launch, { limits, warden, slot, log, signal });
      } finally {
        await rm(cwd, { recursive: true, force: true }).catch(() => undefined);
      }
    });
  }

  private openSite(): NonNullable<ProgramRuns['site']> {
    this.site ??= Warden.start().then(
      (warden) => ({ warden, cache: new CodeCache(this.store, warden, this.limits.maxUnpackedMib) }),
      (error: unknown) => {
        this.site = undefined;
        throw error;
      },
    );
    return this.site;
  }

  private async secretsOf(row: RunRow): Promise<Secret[]> {
    const { database } = this.store;
    const { secretsCollectionId: id } = launchOf(row);
    if (!id) return [];
    return database.read(async (db) =>
      revealSecrets(await Catalog.open(db, database.now, row.appId!, ''), this.vault, id),
    );
  }
}

function toFrame({ bytes: response, statistics, warnings }: ProgramResult, elapsedSeconds: number): Frame {
  const value = readLeaves(statistics).indicators['result.value'];
  const progress = { sequence: 1, elapsedSeconds, objective: Number.isFinite(value) ? value : undefined };
  return { kind: 'final', response, statistics, warnings, progress };
}

/** An error may quote a piece of what the program wrote, and a piece of a secret would not be recognised. */
function masked(error: unknown, log: ProgramLog): unknown {
  if (!(error instanceof DrayError) || error.faults.every(({ path }) => path === '')) return error;
  const faults = error.faults.map(({ path, message }) => ({ path: log.mask(path), message: log.mask(message) }));
  return new DrayError(error.code, faults);
}
