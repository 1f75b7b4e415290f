import { cached } from '../collections.ts';
import { familyOf } from '../libraries/packages.ts';
import { apiOf } from '../model/values/api.ts';
import type { Frame } from '../model/values/frame.ts';
import type { SourceFile } from '../model/values/source-file.ts';
import { valueOfBinding } from '../model/values/values.ts';
import { endOf, startOf, type FunctionNode, type Node, type TSESTree } from '../syntax/ast.ts';
import { insertAt, type Edit } from './edits.ts';
import { addItem, insertAfter } from './statements.ts';
import { freshName, styleOf } from './style.ts';

/** Spells React's exports as the file does, and collects the imports that this takes. */
export class ReactImports {
  private readonly missing = new Map<string, string>();
  private readonly file: SourceFile;

  constructor(private readonly owner: Frame) {
    this.file = owner.file;
  }

  nameFor(exported: string): string {
    const { file, owner } = this;
    const meaningOf = (name: string): string | undefined => {
      const binding = file.scopes.lookUp(name, (owner.unit.node as FunctionNode).body);
      return binding && (apiOf(valueOfBinding(binding, owner)) ?? 'something else');
    };
    const specifiers = this.declarations().flatMap(({ specifiers: list }) => list);
    const local = [exported, ...specifiers.map(({ local: { name } }) => name)].find(
      (name) => meaningOf(name) === `react:${exported}`,
    );
    if (local) return local;

    const namespace = /\b(\w+)\.(?:use[A-Z]|create(?:Context|Ref))/.exec(file.text)?.[1] ?? '';
    const isNamespace = meaningOf(namespace) === 'react:' || (namespace === 'React' && !meaningOf(namespace));
    if (isNamespace) return `${namespace}.${exported}`;
    return cached(this.missing, exported, () =>
      meaningOf(exported) ? freshName(exported, file.program, file) : exported,
    );
  }

  edits(): Edit[] {
    if (this.missing.size === 0) return [];
    const { file } = this;
    const { eol, quote: mark, semi } = styleOf(file);
    const listed = (joiner: string): string[] =>
      [...this.missing].map(([name, local]) => (name === local ? name : name + joiner + local));
    const declarations = this.declarations();
    const named = declarations.find(({ specifiers }) => specifiers.at(-1)?.type === 'ImportSpecifier');
    if (named) return listed(' as ').map((text) => addItem(named, named.specifiers, text, file));
    const lone = declarations.find(
      ({ specifiers }) => specifiers.length === 1 && specifiers[0]?.type === 'ImportDefaultSpecifier',
    );
    if (lone?.specifiers[0] && !file.textOf(lone).includes('{'))
      return [insertAt(endOf(lone.specifiers[0]), `, { ${listed(' as ').join(', ')} }`)];

    const { body } = file.program;
    const isCommonJs = !body.some(({ type }) => /^(?:Import|Export)/.test(type)) && /\brequire\(/.test(file.text);
    const line = isCommonJs
      ? `const { ${listed(': ').join(', ')} } = require(${mark}react${mark});`
      : `import { ${listed(' as ').join(', ')} } from ${mark}react${mark};`;
    const previous = body.findLast(
      (statement) =>
        statement.type === 'ImportDeclaration' || (statement.type === 'ExpressionStatement' && statement.directive),
    );
    return [
      previous
        ? insertAfter(previous, [line], file)
        : insertAt(startOf(body[0] as Node), line.replace(/;$/, semi) + eol),
    ];
  }

  private declarations(): TSESTree.ImportDeclaration[] {
    return this.file.program.body.filter(
      (statement): statement is TSESTree.ImportDeclaration =>
        statement.type === 'ImportDeclaration' &&
        statement.importKind !== 'type' &&
        familyOf(statement.source.value) === 'react',
    );
  }
}
