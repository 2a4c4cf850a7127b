// Small package indices of our own making, so that the real installers need no network.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { strToU8, zipSync } from 'fflate';
import { archiveOf, folderOf } from '../apps/support.js';
import { cleanUps, scratchFolder } from '../e2e/support/process.js';

/** Both npm and PyPI have `tick`, which says its version, and `tock`, which needs version 1 of it. */
export async function serveIndices() {
  const versions = { tick: ['1.0.0', '2.0.0', '2.0.5', '2.1.0'], tock: ['1.0.0'] };
  const hits: string[] = [];
  const server = createServer(async (request, response) => {
    hits.push(request.url!);
    const [, kind, name, file] = request.url!.split('/') as [string, string, keyof typeof versions, string];
    if (!(name in versions)) return void response.writeHead(404).end('{}');
    const version = /\d+\.\d+\.\d+/.exec(file ?? '')?.[0];
    if (version) return void response.end(kind === 'npm' ? await tarball(name, version) : wheel(name, version));
    if (kind === 'pypi')
      return void response
        .setHeader('Content-Type', 'text/html')
        .end(versions[name].map((it) => `<a href="${name}-${it}-py3-none-any.whl">${it}</a>`).join(''));
    const listed = versions[name].map(async (it) => {
      const integrity = `sha512-${createHash('sha512')
        .update(await tarball(name, it))
        .digest('base64')}`;
      return [it, { ...manifest(name, it), dist: { tarball: `${url}/npm/${name}/${name}-${it}.tgz`, integrity } }];
    });
    response.end(
      JSON.stringify({
        name,
        'dist-tags': { latest: versions[name].at(-1) },
        versions: Object.fromEntries(await Promise.all(listed)),
      }),
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  cleanUps.push(() => server.close());
  const url = `http://127.0.0.1:${(server.address() as any).port}`;
  const env = {
    npm_config_registry: `${url}/npm/`,
    npm_config_cache: scratchFolder(),
    npm_config_prefer_online: 'true',
    PIP_INDEX_URL: `${url}/pypi/`,
    PIP_FIND_LINKS: '',
    PIP_NO_CACHE_DIR: '1',
  };
  return { versions, hits, env };
}

const manifest = (name: string, version: string) => ({
  name,
  version,
  dependencies: name === 'tock' ? { tick: '1' } : {},
});

function tarball(name: string, version: string) {
  return archiveOf({
    'package/package.json': JSON.stringify(manifest(name, version)),
    'package/index.js': `module.exports = '${version}';`,
  });
}

function wheel(name: string, version: string) {
  const info = `${name}-${version}.dist-info`;
  const files = {
    [`${name}.py`]: `VERSION = "${version}"`,
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n${name === 'tock' ? 'Requires-Dist: tick<2\n' : ''}`,
    [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    [`${info}/RECORD`]: '',
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, strToU8(content)])));
}

/** A conda channel in a folder, whose program `tick` prints its version. */
export function condaChannel() {
  const channel = folderOf({});
  const script = `import hashlib, io, json, os, sys, tarfile
os.chdir(sys.argv[1]); os.mkdir("noarch"); packages = {}
for version in ("1.0", "2.0"):
    index = {"name": "tick", "version": version, "build": "0", "build_number": 0, "depends": [], "subdir": "noarch", "noarch": "generic"}
    name = f"tick-{version}-0.tar.bz2"
    files = {"bin/tick": f"#!/bin/sh\\necho {version}", "info/index.json": json.dumps(index), "info/files": "bin/tick",
        "info/paths.json": json.dumps({"paths_version": 1, "paths": [{"_path": "bin/tick", "path_type": "hardlink", "size_in_bytes": 18}]})}
    with tarfile.open("noarch/" + name, "w:bz2") as tar:
        for path, text in files.items():
            info = tarfile.TarInfo(path); info.size, info.mode = len(text), 0o755
            tar.addfile(info, io.BytesIO(text.encode()))
    content = open("noarch/" + name, "rb").read()
    packages[name] = {**index, "size": len(content), "md5": hashlib.md5(content).hexdigest(), "sha256": hashlib.sha256(content).hexdigest()}
json.dump({"info": {"subdir": "noarch"}, "packages": packages}, open("noarch/repodata.json", "w"))`;
  execFileSync('python3', ['-c', script, channel]);
  return { url: pathToFileURL(channel).href, packages: join(channel, 'noarch') };
}
