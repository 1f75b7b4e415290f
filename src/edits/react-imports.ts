import { cached } from '../collections.ts';
import { familyOf } from '../libraries/packages.ts';
import { apiOf, calleeApi, isHookCall } from '../model/values/api.ts';
import { callsWithin, type Frame, type Site } from '../model/values/frame.ts';
import { perFile, type SourceFile } from '../model/values/source-file.ts';
import { valueOfBinding } from '../model/values/values.ts';
import {
  contains,
  endOf,
  isCall,
  receiverOf,
  startOf,
  unwrap,
  type Call,
  type FunctionNode,
  type Node,
  type TSESTree,
} from '../syntax/ast.ts';
import { dottedName, someNode } from '../syntax/search.ts';
import { insertAt, replace, type Edit } from './edits.ts';
import { addItem } from './lists.ts';
import { freshName } from './names.ts';
import { insertAfter } from './statements.ts';
import { styleOf } from './style.ts';

/** `React`, if the file writes `React.useState`. */
const namespaceUsedIn = perFile((file): string => {
  const reactCalls = callsWithin(file.top).filter(
    (call) => calleeApi(call)?.startsWith('react:') && !calleeApi(call)?.includes('.'),
  );
  const hooks = reactCalls.filter(isHookCall);
  const viaNamespace = (hooks.length > 0 ? hooks : reactCalls).find((call) => receiverOf(call.node));
  return viaNamespace ? dottedName(receiverOf(viaNamespace.node) as Node) : '';
});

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

    const namespace = namespaceUsedIn(file);
    const isNamespace = meaningOf(namespace) === 'react:' || (namespace === 'React' && !meaningOf(namespace));
    if (isNamespace) return `${namespace}.${exported}`;
    return cached(this.missing, exported, () => (meaningOf(exported) ? freshName(exported, file.program) : exported));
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
    const isCommonJs =
      !body.some(({ type }) => type.startsWith('Import') || type.startsWith('Export')) &&
      file.outline.loads.some(isCall);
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

/** Swaps one of React's functions for another, and drops the old import if this was its last use. */
export function swapCallee({ node, frame }: Site<Call>, exported: string): Edit[] {
  const { file } = frame;
  const callee = unwrap(node.callee);
  if (callee.type === 'MemberExpression') return [replace(callee.property, exported)];
  const imports = new ReactImports(frame);
  const edit = replace(callee, imports.nameFor(exported));
  const old = callee.type === 'Identifier' ? file.scopes.bindingOf(callee) : undefined;
  const specifier = old?.id.parent;
  const isLastUse =
    old &&
    specifier?.type === 'ImportSpecifier' &&
    !someNode(
      file.program,
      (other) =>
        other.type === 'Identifier' && other.name === old.name && other !== callee && !contains(specifier, other),
    );
  if (!isLastUse) return [edit, ...imports.edits()];
  if (imports.edits().length > 0)
    return edit.text === exported ? [edit, replace(specifier, exported)] : [edit, ...imports.edits()];
  const { specifiers } = specifier.parent as TSESTree.ImportDeclaration;
  const [before, after] = [-1, 1].map((step) => specifiers[specifiers.indexOf(specifier) + step]);
  if (after) return [edit, replace({ start: startOf(specifier), end: startOf(after) }, '')];
  return before?.type === 'ImportSpecifier'
    ? [edit, replace({ start: endOf(before), end: endOf(specifier) }, '')]
    : [edit];
}
