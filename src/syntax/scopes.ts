import { append, groupBy, partitionPoint, words } from '../collections.ts';
import { endOf, isFunction, startOf, typeOf, type Name, type Node, type TSESTree } from './ast.ts';
import { isComponentParameter, type Outline, type Unit } from './outline.ts';

export interface Binding {
  name: string;
  /** The name in its declaration. */
  id: TSESTree.Identifier;
  kind: 'import' | 'parameter' | 'const' | 'let' | 'declaration';
  /** The function or module that declares it. */
  unit: Unit;
}

type Declarations = Map<string, Binding>;

/**
 * Resolves names on demand. Hosts' scope managers disagree (some do not count JSX names as references) and
 * resolve every name up front, which costs more than the whole analysis.
 */
export class Scopes {
  private readonly declarations = new Map<Node, Declarations>();
  private readonly references = new Map<Binding, Name[]>();
  private unresolved: Map<string, Name[]> | undefined;

  constructor(private readonly outline: Outline) {}

  /** The function or module whose own code holds the node. */
  unitOf(node: Node): Unit {
    let ancestor = node.parent;
    while (ancestor && !isFunction(ancestor)) ancestor = ancestor.parent;
    return (ancestor && this.outline.units.get(ancestor)) ?? this.outline.top;
  }

  /** What `name` means at the place of `node`. */
  lookUp(name: string, node: Node): Binding | undefined {
    for (let scope: Node | undefined = node; scope; scope = scope.parent) {
      const binding = SCOPE_TYPES.has(scope.type) && this.declaredIn(scope).get(name);
      if (binding) return binding;
    }
    return undefined;
  }

  bindingOf(reference: Name): Binding | undefined {
    return this.lookUp(reference.name, reference);
  }

  referencesTo(binding: Binding): readonly Name[] {
    this.unresolved ??= groupBy(this.outline.references, (reference) => reference.name);
    for (const reference of this.unresolved.get(binding.name) ?? []) {
      const target = this.bindingOf(reference);
      if (target) append(this.references, target, reference);
    }
    this.unresolved.delete(binding.name);
    return this.references.get(binding) ?? [];
  }

  /** The references that assign to the binding after its declaration. */
  assignmentsTo(binding: Binding): Name[] {
    if (binding.kind === 'const' || !this.outline.assignedNames.has(binding.name)) return [];
    return this.referencesTo(binding).filter(isAssigned);
  }

  /** Every reference inside a node, nested functions included. */
  referencesIn(node: Node): Name[] {
    const { references } = this.outline;
    return references.slice(firstFrom(references, startOf(node)), firstFrom(references, endOf(node)));
  }

  private declaredIn(scope: Node): Declarations {
    let declarations = this.declarations.get(scope);
    if (!declarations) {
      declarations = declare(scope, this.outline.units.get(scope) ?? this.unitOf(scope));
      this.declarations.set(scope, declarations);
    }
    return declarations;
  }
}

const SCOPE_TYPES =
  words(`Program BlockStatement StaticBlock TSModuleBlock SwitchStatement CatchClause ForStatement ForInStatement
   ForOfStatement ArrowFunctionExpression FunctionExpression FunctionDeclaration ComponentDeclaration
   HookDeclaration`);

const NAMED_DECLARATION = /^(?:Function|Class|Component|Hook|Enum|TSEnum|TSImportEquals)Declaration$/;

function declare(scope: Node, unit: Unit): Declarations {
  const declarations: Declarations = new Map();

  function add(pattern: Node, kind: Binding['kind']): void {
    for (const id of namesIn(pattern)) declarations.set(id.name, { name: id.name, id, kind, unit });
  }

  function addStatement(statement: Node | null): void {
    if (!statement) return;
    if (statement.type === 'VariableDeclaration') {
      if (statement.kind === 'var') return;
      for (const { id } of statement.declarations) add(id, statement.kind === 'let' ? 'let' : 'const');
    } else if (statement.type === 'ImportDeclaration') {
      for (const { local } of statement.specifiers) add(local, 'import');
    } else if (statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration') {
      addStatement(statement.declaration);
    } else if (NAMED_DECLARATION.test(typeOf(statement))) {
      const { id } = statement as TSESTree.FunctionDeclaration;
      if (!id) return;
      id.parent = statement;
      add(id, 'declaration');
    }
  }

  if (scope === unit.node) {
    if (scope.type === 'FunctionExpression' && scope.id) add(scope.id, 'declaration');
    for (const { declarations: variables } of unit.hoisted ?? []) for (const { id } of variables) add(id, 'let');
  }
  if (isFunction(scope)) for (const parameter of scope.params) add(parameter, 'parameter');
  else if (scope.type === 'CatchClause') add(scope.param ?? scope.body, 'let');
  else if (scope.type === 'ForStatement') addStatement(scope.init);
  else if (scope.type === 'ForInStatement' || scope.type === 'ForOfStatement') addStatement(scope.left);
  else if (scope.type === 'SwitchStatement') scope.cases.flatMap((branch) => branch.consequent).forEach(addStatement);
  else (scope as TSESTree.BlockStatement).body.forEach(addStatement);
  return declarations;
}

/** The names that a pattern declares. */
export function namesIn(pattern: Node | null): TSESTree.Identifier[] {
  if (!pattern) return [];
  switch (pattern.type) {
    case 'Identifier':
      return [pattern];
    case 'ObjectPattern':
      return pattern.properties.flatMap(namesIn);
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'Property':
      return namesIn(pattern.value);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'TSParameterProperty':
      return namesIn(pattern.parameter);
    default:
      return isComponentParameter(pattern) ? namesIn(pattern.local) : [];
  }
}

export function isAssigned(node: Node): boolean {
  const { parent } = node;
  switch (parent?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return parent.left === node;
    case 'Property':
      return parent.value === node && parent.parent.type === 'ObjectPattern';
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    default:
      return false;
  }
}

function firstFrom(nodes: Node[], offset: number): number {
  return partitionPoint(nodes, (node) => startOf(node) < offset);
}
