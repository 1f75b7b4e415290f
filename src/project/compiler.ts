import { cached } from '../collections.ts';
import { isCall, keyOf, lastName, propertyOf, unwrap, type Node } from '../syntax/ast.ts';
import { someNode } from '../syntax/search.ts';
import { parseConfig } from './config-tree.ts';
import { fieldOf, foldersUpFrom, type Disk } from './disk.ts';

/** Which functions React Compiler is set to compile. `unseen`: no configuration mentions it. */
export type CompilerMode = 'on' | 'annotation' | 'off' | 'unseen';

/** Tools that build an app. A linter's or a test runner's config may name the compiler too, and compiles nothing that ships. */
const BUILDERS =
  'app|astro|babel|bunup|craco|electron\\.vite|esbuild|farm|metro|modern|next|rolldown|rollup|rsbuild|rslib|rspack|tsdown|tsup|vite|waku|webpack|wxt';
const BUILD_CONFIG = new RegExp(
  `^(?:\\.babelrc|app\\.json$|(?:${BUILDERS})(?:\\.[\\w-]+)?\\.config\\.|(?:webpack|rspack|rollup)\\.[\\w.-]+\\.[cm]?[jt]s$)`,
);
const REACHING_CONFIG = new RegExp(`(?!\\.babelrc)${BUILD_CONFIG.source}`);

const BABEL_PLUGIN = /^(?:babel-plugin-)?react-compiler$/;
/** What configs call a bundler's React plugin, which has a `compiler` option. */
const REACT_PLUGIN = /[rR]eact(?:Plugin)?$/;

/** What one config says. */
type Statement = Exclude<CompilerMode, 'unseen'>;

/** Parses the build configuration; it is never run. */
export function findCompilerMode(disk: Disk, folder: string): CompilerMode {
  const [home, ...above] = disk.foldersWith(folder, 'package.json');
  const folders = foldersUpFrom(folder).filter((candidate) => !home || candidate.length >= home.length);
  const configsIn = (place: string, names: RegExp): Statement[][] =>
    [...disk.namesIn(place)]
      .filter((name) => names.test(name))
      .map((name) => statementsIn(disk, name, disk.text(place, name) ?? ''));

  const own = folders.flatMap((place) => configsIn(place, BUILD_CONFIG));
  const babelField = JSON.stringify((home && fieldOf(disk.json(home, 'package.json'), 'babel')) ?? '');
  // A package with no build configuration of its own is built by the app around it. A `.babelrc` stops at packages.
  const inherited = own.length > 0 ? [] : above.flatMap((place) => configsIn(place, REACHING_CONFIG));
  const said = new Set([...own, statementsIn(disk, '.babelrc', babelField), ...inherited].flat());

  if (said.has('off')) return 'off';
  if (!said.has('on')) return 'unseen';
  return said.has('annotation') ? 'annotation' : 'on';
}

/** Every folder of a package asks about the same configs. */
const statementsByText = new WeakMap<Disk, Map<string, Statement[]>>();

function statementsIn(disk: Disk, name: string, text: string): Statement[] {
  if (!/compil/i.test(text)) return [];
  return cached(
    cached(statementsByText, disk, () => new Map<string, Statement[]>()),
    text,
    () => {
      const program = parseConfig(name, text);
      const statements: Statement[] = [];
      const keys = new Set<Node>();
      if (program)
        someNode(program, (node) => {
          if (node.type === 'Property') keys.add(node.key);
          const statement = keys.has(node) ? undefined : statementAt(node);
          if (statement) statements.push(statement);
          return false;
        });
      return statements;
    },
  );
}

function statementAt(node: Node): Statement | undefined {
  if (node.type === 'Property') return statementOfOption(keyOf(node), node.value);
  if (node.type === 'AssignmentExpression') return statementOfOption(lastName(node.left), node.right);
  if (isCall(node)) {
    const name = lastName(node.callee) ?? '';
    const options = node.arguments[0] && unwrap(node.arguments[0]);
    const option = REACT_PLUGIN.test(name) && options?.type === 'ObjectExpression' && propertyOf(options, 'compiler');
    return name === 'reactCompilerPreset' || (option && constantOf(option.value) !== false) ? 'on' : undefined;
  }
  const isLoader = node.type === 'Identifier' && node.name === 'reactCompilerLoader';
  return isLoader || BABEL_PLUGIN.test(String(constantOf(node))) ? 'on' : undefined;
}

function statementOfOption(name: string | undefined, value: Node): Statement | undefined {
  const constant = constantOf(value);
  if (name === 'reactCompiler') return constant === false ? undefined : 'on';
  // Expo's preset has this option.
  if (name === 'react-compiler') return constant === false ? 'off' : undefined;
  return name === 'compilationMode' && constant === 'annotation' ? 'annotation' : undefined;
}

function constantOf(given: Node): unknown {
  const node = unwrap(given);
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : undefined;
  return node.type === 'Literal' ? node.value : undefined;
}
