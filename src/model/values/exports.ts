import { append, firstOf } from '../../collections.ts';
import { keyOf } from '../../syntax/ast.ts';
import { namesIn } from '../../syntax/scopes.ts';
import { dottedName } from '../../syntax/search.ts';
import { perFile, type SourceFile } from './source-file.ts';
import { exportName, memberOf, moduleValue, valueOf, valueOfBinding, type Value } from './values.ts';

interface Exports {
  named: Map<string, () => Value | undefined>;
  /** The specifiers of `export * from`. */
  stars: string[];
  /** How often they have been searched one by one. */
  searches: number;
}

/** Reading all the files of a barrel pays only once it has been searched this often. */
const MAX_SEARCHES = 32;

/** What a project file exports under a name, followed through barrels. */
export function exportedValue(file: SourceFile, name: string, seen = new Set<SourceFile>()): Value | undefined {
  if (seen.has(file)) return undefined;
  seen.add(file);
  const exports = exportsOf(file);
  const { named, stars } = exports;
  const own = named.get(name);
  if (own) return own();
  if (name === 'default') return undefined;
  if (stars.length > MAX_SEARCHES && ++exports.searches > MAX_SEARCHES) {
    const { byName, barrels } = starredBy(file);
    return firstOf([...(byName.get(name) ?? []), ...barrels], (source) => exportedValue(source, name, seen));
  }
  // A file named after the export most likely has it, and trying it first spares parsing the rest.
  const likelyFirst = [...stars.filter((star) => star.includes(name)), ...stars];
  return firstOf(likelyFirst, (specifier) => {
    const source = file.surroundings.importedFile(file, specifier, name);
    return source && exportedValue(source, name, seen);
  });
}

/** The files behind a barrel's `export *`: by each name that they export themselves, and those that are barrels too. */
const starredBy = perFile((file) => {
  const sources = exportsOf(file).stars.flatMap((specifier) => file.surroundings.importedFile(file, specifier) ?? []);
  const byName = new Map<string, SourceFile[]>();
  for (const source of sources) for (const name of exportsOf(source).named.keys()) append(byName, name, source);
  return { byName, barrels: sources.filter((source) => exportsOf(source).stars.length > 0) };
});

const exportsOf = perFile((file): Exports => {
  const { top, program } = file;
  const found: Exports = { named: new Map(), stars: [], searches: 0 };
  const local = (name: string) => (): Value | undefined => {
    const binding = file.scopes.lookUp(name, program);
    return binding && valueOfBinding(binding, top);
  };

  for (const statement of program.body) {
    if (statement.type === 'ExportAllDeclaration') {
      const { exported, source } = statement;
      if (exported) found.named.set(exportName(exported), () => moduleValue(source.value, top));
      else found.stars.push(source.value);
    } else if (statement.type === 'ExportDefaultDeclaration') {
      found.named.set('default', () => valueOf(statement.declaration, top));
    } else if (statement.type === 'ExportNamedDeclaration' && statement.exportKind !== 'type') {
      const { declaration, source } = statement;
      for (const specifier of statement.specifiers) {
        const name = exportName(specifier.local);
        const value = source ? (): Value => memberOf(moduleValue(source.value, top), name) : local(name);
        found.named.set(exportName(specifier.exported), value);
      }
      const declared = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
      for (const node of declared) {
        for (const { name } of namesIn(node && 'id' in node ? node.id : null)) found.named.set(name, local(name));
      }
    }
  }
  addCommonJsExports(file, found);
  return found;
});

function addCommonJsExports(file: SourceFile, { named }: Exports): void {
  for (const write of file.outline.top.writes) {
    if (write.type !== 'AssignmentExpression' || write.left.type !== 'MemberExpression') continue;
    const isWhole = dottedName(write.left) === 'module.exports';
    if (!isWhole && !['exports', 'module.exports'].includes(dottedName(write.left.object))) continue;
    named.set(isWhole ? 'default' : (keyOf(write.left) ?? ''), () => valueOf(write.right, file.top));
    if (!isWhole || write.right.type !== 'ObjectExpression') continue;
    for (const property of write.right.properties) {
      if (property.type === 'Property') named.set(keyOf(property) ?? '', () => valueOf(property.value, file.top));
    }
  }
}

/** What a file imports, re-exports or requires. */
export const specifiersOf = perFile(({ program, outline }): string[] => [
  ...program.body.flatMap((statement) => ('source' in statement && statement.source?.value) || []),
  ...outline.loads.flatMap((node) => {
    const source = node.type === 'ImportExpression' ? node.source : node.arguments[0];
    return source?.type === 'Literal' ? String(source.value) : [];
  }),
]);
