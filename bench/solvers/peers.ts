import { spawnSync } from 'node:child_process';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { refusal } from '../refusal.js';
import { patienceMs, type Failure, type Solver, type TimedPlan } from './solver.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SCRIPTS = join(ROOT, 'bench', 'peers');
const ENVIRONMENT = join(ROOT, '.venv');
const IS_WINDOWS = process.platform === 'win32';
const PYTHON = join(ENVIRONMENT, IS_WINDOWS ? 'Scripts/python.exe' : 'bin/python');

/** By the name of the Python package. */
const PEER_NAMES = { pyvrp: 'PyVRP', ortools: 'OR-Tools' } as const;
export type PeerId = keyof typeof PEER_NAMES;
export const PEER_IDS = Object.keys(PEER_NAMES) as PeerId[];

/** Makes the Python environment, with the interpreter that `PYTHON` names or else the system's. */
export function installPeers(): void {
  const steps = [
    [process.env.PYTHON || (IS_WINDOWS ? 'python' : 'python3'), '-m', 'venv', ENVIRONMENT],
    [PYTHON, '-m', 'pip', 'install', '--quiet', '--requirement', join(SCRIPTS, 'requirements.txt')],
  ];
  for (const [program, ...args] of steps) {
    const { status, error } = spawnSync(program, args, { stdio: 'inherit' });
    if (status !== 0) throw refusal([program, ...args].join(' '), error?.message ?? 'failed');
  }
}

/** What a line of Python prints in the peers' environment; undefined if it fails. */
export function askPython(code: string): string | undefined {
  const { status, stdout } = spawnSync(PYTHON, ['-c', code], { encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

export function findPeer(id: PeerId): Solver {
  const version = askPython(`from importlib.metadata import version; print(version('${id}'))`);
  return {
    name: PEER_NAMES[id],
    version,
    usesThreads: false,
    async run(instance, budget) {
      if (version === undefined) return { failure: 'not installed', detail: 'run `npm run bench -- setup`' };
      const task = { instance, seconds: budget.seconds, seed: budget.seed, memoryBytes: totalmem() / 2 };
      return converse([PYTHON, '-B', join(SCRIPTS, `run_${id}.py`)], task, patienceMs(budget));
    },
  };
}

/** Gives a program its task as JSON. Each line that it prints is a plan, or a failure. */
export function converse([program, ...args]: readonly string[], task: unknown, timeout: number): TimedPlan[] | Failure {
  const { status, signal, error, stdout, stderr } = spawnSync(program, args, {
    input: JSON.stringify(task),
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout,
    killSignal: 'SIGKILL',
  });
  if (error && 'code' in error && error.code === 'ETIMEDOUT') return { failure: 'hung' };
  if (status !== 0)
    return { failure: 'crashed', detail: stderr?.trim().split('\n').at(-1) || signal || error?.message };
  const lines = stdout
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line) as TimedPlan | Failure);
  return lines.find((line) => 'failure' in line) ?? lines.filter((line) => 'routes' in line);
}
