import { DrayError } from '../../base/errors.js';
import { readDocument, type ProgramResult } from '../../formats/apps/program-output.js';
import { generalError } from '../../runs/failure.js';
import type { Slot } from '../../runs/launcher.js';
import { MIB, type Limits } from '../../runs/limits.js';
import { resultOf } from '../../runs/threads/results.js';
import type { Launch } from '../run-rows.js';
import type { ProgramLog } from './log.js';
import { collectOutputs, findOutputs, tooMuchOutput } from './run-folder.js';
import { runProgram, type Program } from './spawn.js';
import type { Warden } from './warden.js';

/** A larger document is read in a worker thread. */
const MOST_INLINE_BYTES = 1 << 16;
/** Of what a failed program printed, its log shows whole lines up to this. */
const MOST_SHOWN_BYTES = 1 << 14;
const SIZE_CHECK_MS = 1000;

interface Surroundings {
  readonly limits: Limits;
  readonly warden: Warden;
  readonly slot: Slot;
  readonly log: ProgramLog;
  readonly signal: AbortSignal;
}

/** Runs a program within its limits of time and output, and reads its result. */
export async function execute(
  program: Omit<Program, 'onStdout' | 'onStderr'>,
  { format, timeoutSeconds }: Launch,
  surroundings: Surroundings,
): Promise<ProgramResult> {
  const { limits, warden, log, signal } = surroundings;
  const ending = new AbortController();
  const run = (onStdout: Program['onStdout']): Promise<void> =>
    runProgram({ ...program, onStdout, onStderr: log.channel() }, warden, AbortSignal.any([signal, ending.signal]));

  const name = limits.maxAppSeconds <= limits.maxTimeLimitSeconds ? 'maxAppSeconds' : 'maxTimeLimitSeconds';
  const seconds = Math.min(timeoutSeconds || Infinity, limits[name]);
  const overdue = `the program was ended after ${seconds} s (${seconds === timeoutSeconds ? 'timeout_seconds' : name})`;
  const timer = setTimeout(() => ending.abort(generalError('exhausted', overdue)), 1000 * seconds);
  try {
    if (format === 'multi-file') return await withFiles(run, program.cwd, ending, surroundings);
    return await withDocument(run, ending, surroundings);
  } finally {
    clearTimeout(timer);
  }
}

type Start = (onStdout: Program['onStdout']) => Promise<void>;

async function withFiles(
  run: Start,
  folder: string,
  ending: AbortController,
  { limits, log }: Surroundings,
): Promise<ProgramResult> {
  // Any other error may be of a file that is being written.
  const endIfTooLarge = (error: unknown): void => {
    if (error instanceof DrayError && error.code === 'exhausted') ending.abort(error);
  };
  const checking = setInterval(() => findOutputs(folder, limits.maxAppOutputMib).catch(endIfTooLarge), SIZE_CHECK_MS);
  await run(log.channel()).finally(() => clearInterval(checking));
  return collectOutputs(folder, limits.maxAppOutputMib);
}

async function withDocument(
  run: Start,
  ending: AbortController,
  { limits, log, slot }: Surroundings,
): Promise<ProgramResult> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    await run((chunk) => {
      if ((size += chunk.length) <= limits.maxAppOutputMib * MIB) chunks.push(chunk);
      else ending.abort(tooMuchOutput('stdout', limits.maxAppOutputMib));
    });
    const bytes = Buffer.concat(chunks);
    if (size <= MOST_INLINE_BYTES) return readDocument(bytes);
    return (await resultOf(slot.perform({ type: 'app', job: { action: 'document' }, bytes }))) as ProgramResult;
  } catch (error) {
    const head = Buffer.concat(chunks, Math.min(size, MOST_SHOWN_BYTES));
    log.channel()(size > head.length ? head.subarray(0, head.lastIndexOf('\n') + 1) : head);
    throw error;
  }
}
