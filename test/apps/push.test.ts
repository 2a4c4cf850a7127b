import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { pack } from 'tar-stream';
import { describe, expect, test } from 'vitest';
import { packApp, unpackOutput } from '../../src/apps/index.js';
import { readManifest } from '../../src/apps/manifest.js';
import { inspectCode } from '../../src/apps/versions.js';
import { DrayError } from '../../src/base/errors.js';
import { archiveOf, bytes, folderOf, shellApp, text } from './support.js';

const TREE = Object.fromEntries(
  [
    'main.js',
    'a.txt',
    '.env',
    'lib/b.js',
    'lib/b.test.js',
    'lib/deep/c.js',
    'data (old)/d.csv',
    '.dray/secrets.key',
    '.git/HEAD',
    'lib/.dray/secrets.key',
  ].map((path) => [path, '']),
);
const appOf = (files: string[], more = '') =>
  folderOf({ ...TREE, 'app.yaml': `type: node\nfiles: ${JSON.stringify(files)}\n${more}` });
const packed = async (folder: string) => unpackOutput((await packApp(folder)).archive);

describe('a push', () => {
  test.each([
    [['lib'], 'lib/b.js lib/b.test.js lib/deep/c.js'],
    [['./lib/', '!**/*.test.js'], 'lib/b.js lib/deep/c.js'],
    [['!lib/b.js', 'lib/*.js'], 'lib/b.js lib/b.test.js'],
    [['lib', '!lib/deep', 'lib/deep/c.js', '!lib/b.*'], 'lib/deep/c.js'],
    [['*/deep/*', '*.{txt,csv}', 'data (old)'], 'a.txt data (old)/d.csv lib/deep/c.js'],
    [['{lib/deep,x}/*', '**/*.csv'], 'data (old)/d.csv lib/deep/c.js'],
    [['.', '!lib', '!data*'], '.env a.txt'],
  ])('of %j takes %s', async (patterns, expected) => {
    const paths = (await packed(appOf([...patterns, 'main.js']))).map(({ path }) => path);
    expect(paths.filter((path) => path !== 'main.js' && path !== 'app.yaml').join(' ')).toBe(expected);
  });

  test('builds without a shell, then runs pre-push in one, and packs what they made', async () => {
    const build = `build:\n  command: node -e "fs.writeFileSync('made', process.argv[1] + process.env.V)" '$HOME;'\n  environment: { V: 3.10 }`;
    const files = await packed(appOf(['main.js', 'made'], `${build}\npre-push: test -f made && echo " then" >> made`));
    expect(text(files.find(({ path }) => path === 'made')!.bytes)).toBe('$HOME;3.10 then\n');
  });

  test('gives the same archive for the same files, counts them, and warns of a pattern that adds none', async () => {
    const [first, second] = [await packApp(appOf(['main.js', 'lbi'])), await packApp(appOf(['main.js', 'lbi']))];
    expect(first).toMatchObject({
      archive: second.archive,
      fileCount: 2,
      warnings: [expect.stringContaining('"lbi" adds no file')],
    });
  });

  test.each([
    [
      ['main.js'],
      'build: { command: node -e "process.exit(4)" }',
      'build.command: exited with code 4, so nothing was pushed',
    ],
    [['main.js'], 'build: { command: no-such-program }', 'build.command: cannot be started'],
    [['main.js'], 'pre-push: "true && false"', 'pre-push: exited with code 1'],
    [['lib'], '', 'files: must include the entry point'],
    [['main.js', '../*'], '', 'app.yaml:2:19: files[1]: must be a relative path that stays within its folder'],
    [['main.js', '/tmp/*'], '', 'files[1]: must be a relative path'],
  ])('of %j with %j is refused', async (files, more, message) => {
    await expect(packApp(appOf(files, more))).rejects.toThrow(message);
  });

  test('follows a link within the folder, but none out of it, and braces lead nowhere either', async () => {
    const outside = folderOf({ private: 'x' });
    const linked = (files: string[]) => {
      const folder = appOf(['main.js', ...files]);
      for (const [name, target] of Object.entries({ in: 'lib/deep', out: outside, 'lib/loop': '.' }))
        symlinkSync(target, join(folder, name));
      return packed(folder);
    };
    expect((await linked(['in', '{..,x}/*/private'])).map(({ path }) => path)).toEqual([
      'app.yaml',
      'in/c.js',
      'main.js',
    ]);
    await expect(linked(['out/private'])).rejects.toThrow('out: is a link that leads out of the folder');
    await expect(linked(['lib'])).rejects.toThrow('loop: is a link to a folder that holds it');
  });
});

describe('a manifest', () => {
  const option = (fields: string) =>
    `type: go\nfiles: [main]\nconfiguration:\n  options:\n    items:\n      - { name: a, ${fields} }`;

  test('has the entry point of its type, and keeps text as it was typed', () => {
    const entryOf = (type: string) => readManifest(bytes(`type: ${type}\nfiles: [x]\nruntime:`)).manifest.entrypoint;
    expect(['go', 'python', 'java', 'node'].map(entryOf)).toEqual(['main', 'main.py', 'main.jar', 'main.js']);
    const windows = Buffer.from(
      `\uFEFF${option('option_type: string, default: 1.10')}`.replaceAll('\n', '\r\n'),
      'utf16le',
    );
    expect(readManifest(windows).manifest.options[0].default).toBe('1.10');
  });

  test.each([
    ['', 'app.yaml: is empty'],
    ['- a', 'app.yaml: must be a mapping'],
    [
      'type: rust\nfile: [a]',
      'app.yaml:1:7: type: must be one of node, python, java, go, flow; got "rust"\napp.yaml: files: is required\napp.yaml:2:7: file: is not a known key; did you mean "files"?',
    ],
    ['type: go\nfiles:\n  - *.py', 'text that begins with * needs quotes'],
    ['type: go\ntype: go', 'app.yaml:2:1: is not valid YAML'],
    ['type: go\nfiles:\n  - !tests', 'text that begins with ! needs quotes'],
    ['type: go\nfiles: [a]\nexecution: { entrypoint: ../a }', 'execution.entrypoint: must be a relative path'],
    ['type: go\nfiles: [a]\npython: { pip-requirements: r.txt }', 'is only for the type python'],
    [option('option_type: int, default: 1.5'), 'items[0].default: must be a whole number'],
    [option('option_type: int, default: 9, additional_attributes: { max: 3 }'), 'must be at most 3'],
    [option('option_type: string, additional_attributes: { min: 0 }'), 'only for an int or a float'],
    [option('option_type: int, ui: { control_type: slider }'), 'needs a min and a max'],
    [option('option_type: int }\n      - { name: a, option_type: int'), 'items[1].name: is declared twice'],
  ])('%j is refused', (yaml, message) => {
    expect(() => readManifest(bytes(yaml))).toThrow(message);
  });
});

describe('an archive', () => {
  async function tarOf(...headers: any[]) {
    const tar = pack();
    for (const [name, content] of Object.entries(shellApp())) tar.entry({ name: `./${name}` }, content);
    for (const header of headers) tar.entry(header, header.type ? Buffer.alloc(0) : 'x');
    tar.finalize();
    return buffer(tar as any);
  }

  test("from tar itself, with folders and macOS's extras, is taken", async () => {
    expect(
      await inspectCode(gzipSync(await tarOf({ name: './', type: 'directory' }, { name: './._main' })), 1),
    ).toMatchObject({ fileCount: 3 });
  });

  test.each([
    [[{ name: '../x' }], 'stays within its folder'],
    [[{ name: 'a/../../x' }], 'stays within its folder'],
    [[{ name: '/x' }], 'stays within its folder'],
    [[{ name: 'x', type: 'symlink', linkname: '..' }], 'but has a symlink'],
    [[{ name: 'x', type: 'link', linkname: 'main' }], 'but has a link'],
    [[{ name: 'main' }], 'has the same file twice'],
    [[{ name: 'main/x' }], 'a file and a folder with the same name'],
  ])('with %j is refused', async (headers, message) => {
    await expect(inspectCode(gzipSync(await tarOf(...headers)), 1)).rejects.toThrow(message);
  });

  test('is refused without its manifest or entry point, or if it unpacks to too much', async () => {
    await expect(inspectCode(await archiveOf({ 'app/app.yaml': '' }), 1)).rejects.toThrow(
      'must have app.yaml at its top',
    );
    await expect(inspectCode(await archiveOf({ 'app.yaml': shellApp()['app.yaml'] }), 1)).rejects.toThrow(
      'must hold the entry point',
    );
    await expect(inspectCode(gzipSync(Buffer.concat([await tarOf(), Buffer.alloc(9 << 20)])), 1)).rejects.toThrow(
      'maxUnpackedMib is 1',
    );
  });

  test('that is cut or damaged anywhere is read, or refused as such', async () => {
    const tar = await tarOf({ name: 'x'.repeat(150) });
    const outcome = (archive: Buffer) =>
      inspectCode(archive, 1).then(
        () => true,
        (error) => error instanceof DrayError,
      );
    const damaged = fc.asyncProperty(fc.nat(tar.length - 1), fc.nat(255), async (at, byte) => {
      const whole = gzipSync(tar);
      const archives = [
        gzipSync(Buffer.from(tar).fill(byte, at, at + 1)),
        gzipSync(tar.subarray(0, at)),
        whole.subarray(0, at % whole.length),
      ];
      return (await Promise.all(archives.map(outcome))).every(Boolean);
    });
    expect((await fc.check(damaged, { seed: 11, numRuns: 200 })).counterexample).toBeNull();
  });
});
