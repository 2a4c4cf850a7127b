// Builds dist/dashboard/: the pages that `dray serve` sends, and the script and style of an HTML report.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { ROOT } from './commands.mjs';

const SOURCE = 'clients/dashboard';
const OUTPUT = 'dist/dashboard';

process.chdir(ROOT);
const { metafile } = await build({
  entryPoints: ['app', 'report'].flatMap((name) => [`${SOURCE}/${name}.tsx`, `${SOURCE}/styles/${name}.css`]),
  entryNames: '[name]',
  outdir: OUTPUT,
  bundle: true,
  minify: true,
  metafile: true,
  target: ['chrome120', 'firefox125', 'safari17'],
  loader: { '.png': 'dataurl' },
  legalComments: 'none',
  logOverride: { 'import-is-undefined': 'error' },
});

// The libraries' licences go wherever their code does.
for (const [path, { inputs }] of Object.entries(metafile.outputs).filter(([name]) => name.endsWith('.js'))) {
  const folders = new Set(
    Object.keys(inputs).flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const licences = [...folders].map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    // One that has no such file has its notices at the top of its sources.
    const sources = Object.keys(inputs).filter((input) => input.startsWith(`${folder}/`));
    const heads = () =>
      new Set(
        sources.flatMap((input) => /^\/\/ Copyright.*\n(\/\/.*\n)*/.exec(readFileSync(input, 'utf8'))?.[0] ?? []),
      );
    const text = file ? readFileSync(`${folder}/${file}`, 'utf8') : [...heads()].join('\n');
    if (text === '') throw new Error(`${folder} states no licence`);
    return `${folder.split('node_modules/').at(-1)}\n\n${text.trim()}`;
  });
  // A browser hashes an inline script with plain line ends, and the report's policy must match.
  const notice = licences.join('\n\n\n').replaceAll('\r', '');
  writeFileSync(path, `${readFileSync(path, 'utf8')}/*\n${notice}\n*/\n`);
}

for (const name of ['index.html', 'icon.svg']) cpSync(`${SOURCE}/${name}`, `${OUTPUT}/${name}`);
for (const { files } of JSON.parse(readFileSync(`${SOURCE}/pages/examples.json`, 'utf8'))) {
  for (const name of files) cpSync(`examples/${name}`, `${OUTPUT}/examples/${name}`);
}
