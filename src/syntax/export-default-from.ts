import { startOf, type TSESTree } from './ast.ts';

// `export default from './x'` and `export name from './x'` are a proposal that React Native's Babel preset accepts and
// neither parser does. They are parsed as `export{name}from`, which has the same length, and then given their meaning.

const PROPOSED_EXPORT = /(?<=^[ \t]*|; ?)export (?!type\b)([\w$]+)(?: (?=from\s*['"])|, ?\{)/gm;

export function withStandardExports(text: string): { text: string; starts: Set<number> } | undefined {
  const starts = new Set<number>();
  const standard = text.replace(PROPOSED_EXPORT, (whole, name: string, start: number) => {
    starts.add(start);
    return `export{${name}${whole.endsWith('{') ? ',' : '}'}`.padEnd(whole.length);
  });
  return starts.size > 0 ? { text: standard, starts } : undefined;
}

export function restoreDefaults({ body }: TSESTree.Program, starts: Set<number>): void {
  for (const statement of body) {
    const [first] =
      statement.type === 'ExportNamedDeclaration' && starts.has(startOf(statement)) ? statement.specifiers : [];
    if (first?.local.type === 'Identifier') first.local = { ...first.local, name: 'default' };
  }
}
