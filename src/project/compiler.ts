import { fieldOf, foldersUpFrom, type Disk } from './disk.ts';

/** Which functions React Compiler is set to compile. `unseen`: no configuration mentions it. */
export type CompilerMode = 'on' | 'annotation' | 'off' | 'unseen';

const BUILD_CONFIG =
  /^(?:\.babelrc|app\.json$|(?:app|babel|next|vite|rsbuild|rspack|webpack|astro|craco|electron\.vite)(?:\.[\w-]+)?\.config\.)/;
const REACHING_CONFIG = new RegExp(`(?!\\.babelrc)${BUILD_CONFIG.source}`);

/** Reads the build configuration as text; it is never run. */
export function findCompilerMode(disk: Disk, folder: string): CompilerMode {
  const [home, ...above] = disk.foldersWith(folder, 'package.json');
  const folders = foldersUpFrom(folder).filter((candidate) => !home || candidate.length >= home.length);
  const textsIn = (place: string, names: RegExp): string[] =>
    [...disk.namesIn(place)]
      .filter((name) => names.test(name))
      .map((name) => withoutComments(disk.text(place, name) ?? ''));

  const own = folders.flatMap((place) => textsIn(place, BUILD_CONFIG));
  if (home) own.push(JSON.stringify(fieldOf(disk.json(home, 'package.json'), 'babel') ?? ''));
  // A package with no build configuration of its own is built by the app around it. A `.babelrc` stops at packages.
  const inherited = own.length > 1 ? [] : above.flatMap((place) => textsIn(place, REACHING_CONFIG));
  const config = [...own, ...inherited].join('\n');

  if (/['"]react-compiler['"]\s*:\s*false/.test(config)) return 'off';
  const isOn =
    /\breactCompiler['"]?\s*(?::\s*(?!\s|false\b)|[,}])|\breactCompilerPreset\s*\(|\breactCompilerLoader\b|\b\w*[rR]eact\s*\(\s*\{[^()]*\bcompiler\s*:\s*(?:true|\{)|['"`](?:babel-plugin-)?react-compiler['"`](?!\s*:)/.test(
      config,
    );
  if (!isOn) return 'unseen';
  return /compilationMode['"]?\s*:\s*['"`]annotation/.test(config) ? 'annotation' : 'on';
}

function withoutComments(text: string): string {
  return text.replace(/("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|\/\/.*|\/\*[\s\S]*?\*\//g, '$1');
}
