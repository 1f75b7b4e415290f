import type { ResolverFactory } from 'oxc-resolver';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { cached, firstOf } from '../../collections.ts';
import { load } from '../../lazy-modules.ts';
import { DECLARATION_FILE, SOURCE_EXTENSION } from '../../syntax/parse.ts';
import type { Disk } from '../disk.ts';
import { aliasTargets, prefixAliases, readAliases, type Aliases } from './aliases.ts';
import { readBundlerAliases } from './bundler-aliases.ts';
import { tsconfigHome } from './tsconfig.ts';
import { workspacePackages } from './workspaces.ts';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs'];

/** The endings that each platform's bundler tries, in order. */
const ENDINGS = {
  ios: ['.ios', '.native', ''],
  android: ['.android', '.native', ''],
  native: ['.native', ''],
  web: ['.web', ''],
  any: [''],
};

export type Platform = keyof typeof ENDINGS;

export const platformOfFile = (path: string): Platform | undefined =>
  /\.(ios|android|native|web)\.\w+$/.exec(path)?.[1] as Platform | undefined;

/** Finds the project's own file behind an import. */
export class Resolver {
  private readonly resolvers = new Map<Platform, ResolverFactory>();
  private readonly aliases = new Map<string, Aliases[]>();
  private readonly typeScriptAliases = new Map<string | undefined, Aliases[]>();
  private readonly bundlerAliases = new Map<string, Aliases[]>();
  /** By platform and absolute path. An alias leads to the same one from many folders. */
  private readonly targets = new Map<string, string | undefined>();

  constructor(
    private readonly disk: Disk,
    private readonly configuredIn: (folder: string) => Record<string, string> | undefined,
  ) {}

  resolve(folder: string, specifier: string, platform: Platform): string | undefined {
    const resolver = cached(this.resolvers, platform, createResolver);
    const attempt = (request: string, from = folder): string | undefined => {
      const path = this.inOverlay(resolver.sync(from, request).path, from, request, platform);
      const isOwn =
        path &&
        !path.includes(`${sep}node_modules${sep}`) &&
        SOURCE_EXTENSION.test(path) &&
        !DECLARATION_FILE.test(path);
      return isOwn ? path : undefined;
    };
    if (specifier.startsWith('.')) return attempt(specifier);

    const aliased = firstOf(
      this.aliasesIn(folder).flatMap((set) => aliasTargets(set, specifier)),
      (target) => cached(this.targets, platform + target, () => attempt(target)),
    );
    if (aliased) return aliased;

    const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(specifier) ?? [];
    const home = this.workspacePackage(folder, name);
    if (!home) return attempt(specifier);
    // From its own folder a package resolves through its `exports`; an unbuilt one has only its sources.
    return attempt(specifier, home) ?? attempt(home + subpath) ?? attempt(join(home, 'src', subpath));
  }

  private aliasesIn(folder: string): Aliases[] {
    const { disk } = this;
    return cached(this.aliases, folder, () => [
      prefixAliases(this.configuredIn(folder)),
      ...cached(this.typeScriptAliases, tsconfigHome(disk, folder), (home) => (home ? readAliases(disk, home) : [])),
      ...disk
        .foldersWith(folder, 'package.json')
        .flatMap((home) => cached(this.bundlerAliases, home, () => readBundlerAliases(disk, home))),
    ]);
  }

  /** The native resolver knows only the disk, on which a file of the overlay may be missing or one too many. */
  private inOverlay(found: string | undefined, from: string, request: string, platform: Platform): string | undefined {
    const { disk } = this;
    if (disk.overlay.size === 0 || (found && disk.isFile(found))) return found;
    if (!request.startsWith('.') && !isAbsolute(request)) return undefined;
    const base = resolve(from, request);
    const stems = [base.replace(/\.[mc]?jsx?$/, ''), join(base, 'index')];
    const candidates = stems.flatMap((stem) => extensionsFor(platform).map((extension) => stem + extension));
    return [base, ...candidates].find((path) => disk.namesIn(dirname(path)).has(basename(path)) && disk.isFile(path));
  }

  private workspacePackage(folder: string, name: string): string | undefined {
    const roots = this.disk.foldersWith(folder, 'package.json', 'pnpm-workspace.yaml');
    return firstOf(roots, (root) => workspacePackages(this.disk, root).get(name));
  }
}

function createResolver(platform: Platform): ResolverFactory {
  return new (load('oxc-resolver').ResolverFactory)({
    extensions: extensionsFor(platform),
    extensionAlias: {
      '.js': ['.ts', '.tsx', '.js'],
      '.jsx': ['.tsx', '.jsx'],
      '.mjs': ['.mts', '.mjs'],
      '.cjs': ['.cts', '.cjs'],
    },
    conditionNames: ['source', 'react-native', 'import', 'require'],
    mainFields: ['source', 'react-native', 'module', 'main'],
    nodePath: false,
  });
}

function extensionsFor(platform: Platform): string[] {
  const inTurn = (endings: string[]): string[] =>
    endings.flatMap((ending) => EXTENSIONS.map((extension) => ending + extension));
  // Metro tries every ending with one extension before it goes on to the next.
  const isMetro = platform !== 'web' && platform !== 'any';
  const own = isMetro
    ? EXTENSIONS.flatMap((extension) => ENDINGS[platform].map((ending) => ending + extension))
    : inTurn(ENDINGS[platform]);
  // Shared code sees whichever variant exists.
  const variants =
    platform === 'any' ? ['.native', '.ios', '.android', '.web'] : platform === 'native' ? ['.ios', '.android'] : [];
  return [...own, ...inTurn(variants)];
}
