import { LAZY_LOADER } from '../../../libraries/conventions.ts';
import {
  accessOn,
  callReceiving,
  consumerOf,
  holderOf,
  invocationOf,
  isCall,
  isFunction,
  isOfType,
  lastName,
  wrapped,
  type Call,
  type Node,
  type TSESTree,
} from '../../../syntax/ast.ts';
import { isAssigned } from '../../../syntax/scopes.ts';
import { dottedName, someName } from '../../../syntax/search.ts';
import { roleOf } from '../../values/api.ts';
import { isDependency, usesOf, usesOfName } from '../../values/flow.ts';
import type { Site } from '../../values/frame.ts';
import { SourceFile } from '../../values/source-file.ts';
import { exportName, valueOf } from '../../values/values.ts';
import { isCreateElement } from '../components.ts';

// Follows a declaration forwards, through names, wrappers, exports and the files that import them, to its uses:
//
//   const Row = () => …; export default memo(Row);      and elsewhere      import Row from './Row'; <Row />

/** A place that renders a component, calls a hook or provides a context. */
export interface Use extends Site<Call | TSESTree.JSXOpeningElement> {
  kind: 'use';
  /** The calls that the component went through on its way here, innermost first. */
  wrappers: Site<Call>[];
}

/**
 * Where a value ends up, if not in a use. `public`: other packages can import it. `unseen`: it is handed to code that
 * cannot be read. `unused`: nothing uses it yet.
 */
export type Reach = Use | { kind: 'public' | 'unseen' | 'unused'; wrappers: Site<Call>[]; handedOverAt?: Site };

/**
 * Where a component, hook or context is used in the whole project, tests aside. Files are read only as the answer
 * is consumed.
 */
export const usesAcrossProject = (node: Node, file: SourceFile): Iterable<Reach> =>
  new UseFinder().orUnused(node, file, []);

/** The calls of `useContext` that read a context. */
export const readersOf = ({ node, frame }: Site): Iterable<Reach> => new UseFinder(true).orUnused(node, frame.file, []);

type Wrappers = Site<Call>[];

class UseFinder {
  private readonly seen = new Set<Node | string>();

  constructor(private readonly wantsReaders = false) {}

  *orUnused(node: Node, file: SourceFile, wrappers: Wrappers): Iterable<Reach> {
    let isUsed = false;
    for (const reach of this.ofValue(node, file, wrappers)) {
      isUsed = true;
      yield reach;
    }
    if (!isUsed) yield { kind: 'unused', wrappers };
  }

  private *ofValue(node: Node, file: SourceFile, wrappers: Wrappers): Iterable<Reach> {
    if (this.seen.has(node)) return;
    this.seen.add(node);
    const consumer = consumerOf(node);
    const frame = file.frameAt(node);
    const isDeclaration = node.type === 'ClassDeclaration' || (isFunction(node) && !node.type.endsWith('Expression'));
    if (isDeclaration && node.id) yield* this.ofName(node.id, file, wrappers);

    if (consumer.type === 'ExportDefaultDeclaration') yield* this.ofExport('default', file, wrappers);
    else if (isDeclaration || isDependency(node)) return;
    else if (consumer.type === 'ExportSpecifier') yield* this.ofExport(exportName(consumer.exported), file, wrappers);
    else if (consumer.type === 'JSXOpeningElement')
      yield* this.wantsReaders ? [] : [{ kind: 'use' as const, node: consumer, frame, wrappers }];
    else if (isCall(consumer)) yield* this.inCall(node, { node: consumer, frame }, wrappers);
    else if (isOfType(consumer, 'MemberExpression', 'JSXMemberExpression')) {
      // Other members, such as `displayName`, are no use of it.
      if (lastName(consumer) === 'Provider') yield* this.ofValue(consumer, file, wrappers);
    } else if (isOfType(consumer, 'ConditionalExpression', 'LogicalExpression'))
      yield* this.ofValue(consumer, file, wrappers);
    else yield* this.ofHolder({ node, frame }, wrappers);
  }

  private *ofHolder(held: Site, wrappers: Wrappers): Iterable<Reach> {
    const { file } = held.frame;
    const holder = holderOf(held.node);
    if (holder?.type === 'Identifier') yield* this.ofName(holder, file, wrappers);
    else if (holder && dottedName(holder) === 'module.exports') yield* this.ofExport('default', file, wrappers);
    else yield { kind: 'unseen', wrappers, handedOverAt: held };
  }

  private *inCall(node: Node, call: Site<Call>, wrappers: Wrappers): Iterable<Reach> {
    if (invocationOf(node) || (isCreateElement(call) && call.node.arguments[0] === wrapped(node)))
      yield { kind: 'use', ...call, wrappers };
    else if (roleOf(call) === 'context') yield* this.wantsReaders ? [{ kind: 'use' as const, ...call, wrappers }] : [];
    else if (call.frame.unit.parent || consumerOf(call.node).type === 'ExpressionStatement')
      yield { kind: 'unseen', wrappers, handedOverAt: { node, frame: call.frame } };
    else yield* this.orUnused(call.node, call.frame.file, [...wrappers, call]);
  }

  private *ofName(id: TSESTree.Identifier, file: SourceFile, wrappers: Wrappers): Iterable<Reach> {
    const binding = file.scopes.bindingNamedBy(id);
    for (const name of binding ? file.scopes.referencesTo(binding) : []) {
      if (!isAssigned(name)) yield* this.ofValue(name, file, wrappers);
    }
    const declaration = id.parent.type === 'VariableDeclarator' ? id.parent.parent : id.parent;
    if (declaration.parent?.type === 'ExportNamedDeclaration') yield* this.ofExport(id.name, file, wrappers);
  }

  private *ofExport(name: string, file: SourceFile, wrappers: Wrappers): Iterable<Reach> {
    const key = `${name} ${file.path}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const { surroundings } = file;
    const role = surroundings.roleOf(file);
    const importers = surroundings.importersOf(file, name);
    if (role === 'public') yield { kind: 'public', wrappers };
    if (!importers || (role === 'route' && name === 'default')) yield { kind: 'unseen', wrappers };
    for (const [path, specifier] of importers ?? []) {
      const importer = surroundings.fileAt(path);
      if (!importer) yield { kind: 'unseen', wrappers };
      else {
        for (const statement of importer.program.body) {
          if ('source' in statement && statement.source?.value === specifier)
            yield* this.inStatement(statement, name, importer, wrappers);
        }
        yield* this.inLoads(specifier, name, importer, wrappers);
      }
    }
  }

  private *inStatement(statement: Node, name: string, file: SourceFile, wrappers: Wrappers): Iterable<Reach> {
    if (statement.type === 'ExportAllDeclaration') {
      if (statement.exported) yield { kind: 'unseen', wrappers };
      else if (name !== 'default') yield* this.ofExport(name, file, wrappers);
    } else if (statement.type === 'ExportNamedDeclaration') {
      for (const { local, exported } of statement.specifiers) {
        if (exportName(local) === name) yield* this.ofExport(exportName(exported), file, wrappers);
      }
    } else if (statement.type === 'ImportDeclaration') {
      for (const specifier of statement.specifiers) {
        if (specifier.type === 'ImportNamespaceSpecifier')
          yield* this.inModule(usesOfName(specifier.local, file), name, file, wrappers);
        else if (name === (specifier.type === 'ImportSpecifier' ? exportName(specifier.imported) : 'default'))
          yield* this.ofName(specifier.local, file, wrappers);
      }
    }
  }

  /** `require(…)` and `import(…)` */
  private *inLoads(specifier: string, name: string, file: SourceFile, wrappers: Wrappers): Iterable<Reach> {
    for (const node of file.outline.loads) {
      const source = node.type === 'ImportExpression' ? node.source : node.arguments[0];
      const frame = file.frameAt(node);
      const value = source && valueOf(source, frame);
      if (value?.kind !== 'constant' || value.constant !== specifier) continue;
      const loader = callReceiving(frame.unit.node);
      if (loader && LAZY_LOADER.test(lastName(loader.callee) ?? '')) {
        if (name === 'default' || someName(loader, (other) => other === name))
          yield* this.ofValue(loader, file, wrappers);
      } else if (name === 'default' && isCall(node) && !accessOn(node)) yield* this.ofValue(node, file, wrappers);
      else yield* this.inModule(usesOf(node, file), name, file, wrappers);
    }
  }

  private *inModule(uses: Node[], name: string, file: SourceFile, wrappers: Wrappers): Iterable<Reach> {
    for (const use of uses) {
      const consumer = consumerOf(use);
      if (!isOfType(consumer, 'MemberExpression', 'JSXMemberExpression') || lastName(consumer) === 'then')
        yield { kind: 'unseen', wrappers };
      else if (lastName(consumer) === name) yield* this.ofValue(consumer, file, wrappers);
    }
  }
}
