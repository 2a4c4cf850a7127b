// Writes the Python and Go clients' messages and stubs from proto/. They are committed, so that the clients install
// with no generator. It needs Go and Python 3.10 or later; its Python tools go into clients/python/.venv.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { ROOT, run } from './commands.mjs';

const PYTHON_CLIENT = 'clients/python';
const PYTHON_OUTPUT = `${PYTHON_CLIENT}/src`;
const TOOLS = `${PYTHON_CLIENT}/.venv/${process.platform === 'win32' ? 'Scripts' : 'bin'}`;

process.chdir(ROOT);
const hasService = (path) => /^service /m.test(readFileSync(path, 'utf8'));
const protosOf = (name) => readdirSync(`proto/dray/${name}/v1`).map((file) => `proto/dray/${name}/v1/${file}`);
const packages = readdirSync('proto/dray').filter((name) => protosOf(name).some(hasService));
const protos = packages.flatMap(protosOf);

const paths = protos.map((path) => `--path=${path}`);
run(process.execPath, [
  'node_modules/@bufbuild/buf/bin/buf',
  'generate',
  '--template=clients/go/buf.gen.yaml',
  ...paths,
]);

if (!existsSync(TOOLS)) run(process.env.PYTHON ?? 'python3', ['-m', 'venv', `${PYTHON_CLIENT}/.venv`]);
run(`${TOOLS}/python`, [
  '-m',
  'pip',
  'install',
  '--quiet',
  '--disable-pip-version-check',
  '--editable',
  `${PYTHON_CLIENT}[dev]`,
]);
for (const name of packages) rmSync(`${PYTHON_OUTPUT}/dray/${name}`, { recursive: true, force: true });
const protoc = (files, outputs) =>
  run(`${TOOLS}/python`, [
    '-m',
    'grpc_tools.protoc',
    '--proto_path=proto',
    ...['mypy', 'mypy_grpc'].map((plugin) => `--plugin=protoc-gen-${plugin}=${TOOLS}/protoc-gen-${plugin}`),
    ...outputs.map((output) => `--${output}_out=${output.startsWith('mypy') ? 'quiet:' : ''}${PYTHON_OUTPUT}`),
    ...files,
  ]);
protoc(protos, ['python', 'mypy']);
protoc(protos.filter(hasService), ['grpc_python', 'mypy_grpc']);
for (const name of packages) {
  for (const folder of [name, `${name}/v1`]) writeFileSync(`${PYTHON_OUTPUT}/dray/${folder}/__init__.py`, '');
}
