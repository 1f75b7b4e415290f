import { join, resolve } from 'node:path';
import { isUnderPath } from '../../paths.ts';
import { isCall, keyOf, lastName, propertyOf, unwrap, type Node } from '../../syntax/ast.ts';
import { someNode } from '../../syntax/search.ts';
import { parseConfig } from '../config-tree.ts';
import { statOf, type Disk } from '../disk.ts';
import { prefixAliases, type Aliases } from './aliases.ts';

const ALIASING_CONFIG = /^(?:\.babelrc(?:\.\w+)?|(?:babel|vite)\.config\.\w+)$/;

/** The aliases that a package's Babel or Vite config spells out. The file is parsed, never run. */
export function readBundlerAliases(disk: Disk, home: string): Aliases[] {
  return [...disk.namesIn(home)]
    .filter((name) => ALIASING_CONFIG.test(name))
    .flatMap((name) => {
      const text = disk.text(home, name) ?? '';
      const isBabel = !name.startsWith('vite');
      if (!text.includes(isBabel ? 'module-resolver' : 'alias')) return [];
      const program = parseConfig(name, text);
      const found: Aliases[] = [];
      if (program)
        someNode(program, (node) => {
          const key = node.type === 'Property' ? keyOf(node) : undefined;
          const value = node.type === 'Property' ? unwrap(node.value) : node;
          if (key === 'alias') found.push(prefixAliases(Object.fromEntries(pairsIn(value, home))));
          if (key === 'root' && isBabel) {
            for (const root of value.type === 'ArrayExpression' ? value.elements : [value])
              found.push({ baseUrl: (root && targetIn(root, home)) ?? undefined });
          }
          return false;
        });
      return found;
    });
}

/** `{ name: target }`, or Vite's `[{ find, replacement }]`. */
function pairsIn(node: Node, home: string): [name: string, target: string][] {
  const pair = (name: string | undefined, given: Node | undefined): [string, string][] => {
    const target = given && targetIn(given, home);
    // `'^@app/(.+)': './src/\\1'` is a prefix too.
    return name && target ? [[name.replace(/^\^|\(\.[+*]\)\$?$|\$$/g, ''), target.replace(/\\1$/, '')]] : [];
  };
  if (node.type === 'ObjectExpression')
    return node.properties.flatMap((part) => (part.type === 'Property' ? pair(keyOf(part), part.value) : []));
  return (node.type === 'ArrayExpression' ? node.elements : []).flatMap((entry) => {
    const [find, replacement] = ['find', 'replacement'].map((key) =>
      entry?.type === 'ObjectExpression' ? propertyOf(entry, key)?.value : undefined,
    );
    return pair(find && textIn(find, home), replacement);
  });
}

/** Vite takes `/src` from the project's root. */
function targetIn(node: Node, home: string): string | undefined {
  const text = textIn(node, home);
  return text?.startsWith('/') && !isUnderPath(text, home) && statOf(join(home, text))
    ? join(home, text)
    : text && resolve(home, text);
}

/** A string, or a path that is put together from strings and the config's own folder. */
function textIn(given: Node, home: string): string | undefined {
  const node = unwrap(given);
  const all = (parts: Node[]): string[] | undefined => {
    const texts = parts.map((part) => textIn(part, home));
    return texts.every((text) => text !== undefined) ? texts : undefined;
  };
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (lastName(node) === '__dirname' || lastName(node) === 'dirname') return home;
  if (node.type === 'MemberExpression') return keyOf(node) === 'pathname' ? textIn(node.object, home) : undefined;
  if (node.type === 'BinaryExpression')
    return node.operator === '+' ? all([node.left, node.right])?.join('') : undefined;
  if (node.type === 'TemplateLiteral') {
    const texts = all(node.expressions);
    return texts && node.quasis.map(({ value }, index) => value.cooked + (texts[index] ?? '')).join('');
  }
  if (!isCall(node)) return undefined;
  const name = lastName(node.callee);
  if (name === 'cwd') return home;
  const parts = all(name === 'URL' ? node.arguments.slice(0, 1) : node.arguments);
  if (name === 'join') return parts && join(...parts);
  return parts && ['resolve', 'URL', 'fileURLToPath'].includes(name ?? '') ? resolve(home, ...parts) : undefined;
}
