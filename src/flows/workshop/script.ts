import { rm, writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { runProgram } from '../../apps/process/spawn.js';
import type { Warden } from '../../apps/process/warden.js';
import { DrayError, invalid } from '../../base/errors.js';
import { parseJson } from '../../formats/json.js';
import { TextFile } from '../../formats/text.js';
import type { Installed } from '../environments/install.js';
import { findPython } from '../environments/python.js';
import { encodeValue, plainJson } from '../values.js';
import { RESULT, type Artifacts, type Attempt, type Kit, type TaskOrder } from './messages.js';
import type { ProcessSettings } from './step-process.js';

const MOST_OUTPUT_MIB = 256;
const MAX_NESTING = 1000;
/** Runs a script with just one folder of packages, and the modules beside it. */
const WITHIN_SITE = `import os, runpy, site, sys
folder, script = sys.argv[1:]
site.setquit()
site.addsitedir(folder)
sys.path.insert(0, os.path.dirname(script))
sys.argv = [script]
runpy.run_path(script, run_name="__main__")`;

export interface Script extends Omit<ProcessSettings, 'node'> {
  readonly path: string;
  /** Absent, it has the host's packages. */
  readonly python?: Installed['python'];
}

/** Its input is on stdin, and the rest of its context is in the file that `DRAY_CONTEXT` names. */
export async function runScript(
  { path, python, cwd, env }: Script,
  kit: Kit,
  order: TaskOrder,
  attempt: Attempt,
  warden: Warden,
): Promise<Artifacts> {
  const command = python
    ? [python.path, '-I', ...(python.isConda ? [] : ['-S']), '-u', '-X', 'utf8', '-c', WITHIN_SITE, python.site, path]
    : [(await findPython()).path, '-u', '-X', 'utf8', path];
  const folder = await warden.newFolder('script-');
  const tooMuch = new AbortController();
  const chunks: Buffer[] = [];
  let [size, lastWords] = [0, ''];
  try {
    const program = {
      command,
      cwd,
      env: { ...env, DRAY_CONTEXT: await writeContext(folder, kit, order) } as Record<string, string>,
      stdin: Buffer.from(JSON.stringify(plainJson(order.input, 'input'))),
      onStdout: (chunk: Buffer): void => {
        if ((size += chunk.length) <= MOST_OUTPUT_MIB * 2 ** 20) chunks.push(chunk);
        else tooMuch.abort(invalid('stdout', `is over ${MOST_OUTPUT_MIB} MiB`));
      },
      onStderr: (chunk: Buffer): void => {
        attempt.write(chunk);
        lastWords = (lastWords + chunk.toString()).slice(-500);
      },
    };
    attempt.begin();
    await runProgram(program, warden, AbortSignal.any([attempt.signal, tooMuch.signal])).catch((error: unknown) => {
      // The last line of a traceback is the cause.
      const cause = lastWords.trim().split('\n').at(-1);
      throw cause && error instanceof DrayError && !tooMuch.signal.aborted ? new Error(cause) : error;
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  const printed = Buffer.concat(chunks).toString();
  if (printed.trim() === '')
    throw invalid('stdout', 'is empty; the script must print its result as JSON, and its log to stderr');
  return { [RESULT]: encodeValue(parseJson(new TextFile('stdout', printed), MAX_NESTING), RESULT) };
}

async function writeContext(
  folder: string,
  { runId, params, config, files }: Kit,
  { index, copy, attempt }: TaskOrder,
): Promise<string> {
  const paths: Record<string, string> = {};
  for (const [name, { bytes, fileName }] of Object.entries(files))
    await writeFile((paths[name] = join(folder, `file-${name}${extname(fileName)}`)), bytes);
  const path = join(folder, 'context.json');
  await writeFile(
    path,
    JSON.stringify(plainJson({ run_id: runId, params, config, files: paths, index, copy, attempt }, 'context')),
  );
  return path;
}
