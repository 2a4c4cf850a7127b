// A TypeScript file and those that it imports, as one module that Node can load.
import { readFile } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, transform, type BuildFailure, type Loader, type Plugin } from 'esbuild';
import { DrayError } from '../../base/errors.js';

/** So that CommonJS code can run within a module. */
const BANNER =
  "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);";

export interface BundleOptions {
  /** Takes in the packages that it imports, to run on another machine. Otherwise it refers to them where they are. */
  readonly isPortable: boolean;
  /** Further modules, by their paths from the file. They are exported as `modules`. */
  readonly modules?: readonly string[];
}

/** Its export `main` has the file's exports. Dray itself, and packages that are imported with `import()`, are left for the place where it runs. */
export async function bundle(file: string, { isPortable, modules = [] }: BundleOptions): Promise<string> {
  const imports = modules.map(
    (path, at) => `import * as m${at} from ${JSON.stringify(/^\.{0,2}\//.test(path) ? path : `./${path}`)};`,
  );
  const exported = modules.map((path, at) => `${JSON.stringify(path)}: m${at}`).join();
  const contents = `export * as main from ${JSON.stringify(file)};${imports.join('')}export const modules = {${exported}};`;
  try {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: dirname(file), sourcefile: 'parse' },
      absWorkingDir: dirname(file),
      bundle: true,
      write: false,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      // With no conditions of its own, esbuild would prefer a package's "module" to what Node takes.
      conditions: [],
      mainFields: ['main'],
      keepNames: true,
      banner: { js: BANNER },
      sourcemap: 'inline',
      sourcesContent: false,
      sourceRoot: isPortable ? 'flow:///' : `${pathToFileURL(dirname(file)).href}/`,
      logLevel: 'silent',
      plugins: [packages(isPortable), ...(isPortable ? [] : [ownPlaces])],
    });
    return outputFiles[0].text;
  } catch (error) {
    const faults = (error as BuildFailure).errors?.map(({ text, location }) => ({
      path: location
        ? `${relative('.', resolve(dirname(file), location.file))}:${location.line}:${location.column + 1}`
        : file,
      message: /^Could not resolve "\w/.test(text)
        ? `${text}; install it, or import() it in a step whose environment has it`
        : text,
    }));
    throw faults?.length ? new DrayError('invalid', faults) : error;
  }
}

function packages(isPortable: boolean): Plugin {
  const again = Symbol('resolved by esbuild itself');
  return {
    name: 'packages',
    setup: (plugin) =>
      plugin.onResolve({ filter: /^[\w@]/ }, async ({ path, kind, resolveDir, importer, pluginData }) => {
        if (pluginData === again || isAbsolute(path)) return undefined;
        const isOwnCode = !importer.includes('node_modules');
        if (isBuiltin(path) || /^dray-routing(\/|$)/.test(path) || (kind === 'dynamic-import' && isOwnCode))
          return { external: true };
        if (isPortable) return undefined;
        const found = await plugin.resolve(path, { kind, resolveDir, importer, pluginData: again });
        // A path that tsconfig.json names, or a linked package in TypeScript, is the user's own code.
        if (found.errors.length > 0 || !/node_modules.*\.[cm]?js$/.test(found.path)) return undefined;
        return { path: kind === 'require-call' ? found.path : pathToFileURL(found.path).href, external: true };
      }),
  };
}

/** Lets each file still find what lies beside it. */
const ownPlaces: Plugin = {
  name: 'own places',
  setup: (plugin) =>
    plugin.onLoad({ filter: /\.[cm]?[jt]s$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!/import\.meta|__dirname|__filename/.test(source)) return undefined;
      const places = {
        'import.meta.url': pathToFileURL(path).href,
        'import.meta.dirname': dirname(path),
        'import.meta.filename': path,
        __dirname: dirname(path),
        __filename: path,
      };
      const define = Object.fromEntries(Object.entries(places).map(([name, value]) => [name, JSON.stringify(value)]));
      const loader = extname(path).slice(-2) as Loader;
      // A file that cannot be parsed is left for the bundler to report.
      const made = await transform(source, { loader, define, sourcemap: 'inline', sourcefile: path }).catch(
        () => undefined,
      );
      return made && { contents: made.code };
    }),
};
