// Builds dist/, the dashboard and the TypeScript client. With --if-stale, first installs what is missing, and builds only after a change.
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './commands.mjs';

const SOURCE_FOLDERS = ['src', 'proto', 'scripts', 'clients/typescript', 'clients/dashboard', 'examples'];
const CONFIGURATION = /^(package(-lock)?\.json|tsconfig\.json|buf.*\.yaml)$/;
const OUTPUTS = ['dist', 'clients/typescript/dist', 'src/gen'];
const STAMP = 'node_modules/.dray-build';
const TSC = 'node_modules/typescript/bin/tsc';

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/** A hash of the contents: a checkout changes files' times without changing the files. */
function fingerprint() {
  const sources = SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  ).filter((path) => statSync(path).isFile() && !OUTPUTS.some((output) => path.startsWith(join(output, '/'))));
  const hash = createHash('sha256');
  for (const path of [...readdirSync('.').filter((name) => CONFIGURATION.test(name)), ...sources].sort()) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

function isBuilt() {
  return [...OUTPUTS, STAMP].every((path) => existsSync(path)) && readFileSync(STAMP, 'utf8') === fingerprint();
}

function build() {
  const builtFrom = fingerprint();
  for (const path of [STAMP, ...OUTPUTS]) rmSync(path, { recursive: true, force: true });
  run(process.execPath, ['scripts/generate.mjs']);
  run(process.execPath, [TSC]);
  run(process.execPath, [TSC, '--project', 'clients/typescript']);
  run(process.execPath, ['scripts/bundle-dashboard.mjs']);
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(STAMP, builtFrom);
}

process.chdir(ROOT);
if (!process.argv.includes('--if-stale')) {
  build();
} else {
  if (!isInstalled()) {
    console.error('Installing dependencies…');
    // Through a shell, because on Windows npm is a script.
    run('npm ci --include=dev --no-audit --no-fund', [], { shell: true });
  }
  if (!isBuilt()) {
    console.error('Building…');
    build();
  }
}
