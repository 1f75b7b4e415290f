import { append, groupBy, partitionPoint } from '../collections.ts';
import { endOf, isFunction, startOf, type Name, type Node, type Span, type TSESTree } from './ast.ts';
import { isComponentParameter, type Outline, type Unit } from './outline.ts';

export interface Binding {
  name: string;
  /** The name in its declaration. */
  id: TSESTree.Identifier;
  kind: 'import' | 'parameter' | 'const' | 'let' | 'declaration';
  /** The function or module that declares it. */
  unit: Unit;
  /** Where it can be used. */
  scope: Span;
}

/**
 * Resolves names on demand. Hosts' scope managers disagree (some do not count JSX names as references) and
 * resolve every name up front, which costs more than the whole analysis.
 */
export class Scopes {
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
    const candidates = this.outline.declarations.get(name);
    if (!candidates) return undefined;
    const offset = startOf(node);
    // Scopes nest and are sorted by their start, so the last one that holds the place is the innermost.
    let index = candidates.length > 8 ? countStartedBy(offset, candidates) : candidates.length;
    while (--index >= 0) {
      const binding = candidates[index] as Binding;
      if (binding.scope.start <= offset && offset < binding.scope.end) return binding;
    }
    return undefined;
  }

  bindingOf(reference: Name): Binding | undefined {
    return this.lookUp(reference.name, reference);
  }

  /** The binding that a name declares, or else the one that it refers to. */
  bindingNamedBy(name: TSESTree.Identifier): Binding | undefined {
    const binding = this.bindingOf(name);
    // A function's own name stands within its range, where a parameter may hide it.
    const isHidden = isFunction(name.parent) && name.parent.id === name && binding?.id !== name;
    return isHidden ? this.outline.declarations.get(name.name)?.find(({ id }) => id === name) : binding;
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

const countStartedBy = (offset: number, bindings: Binding[]): number =>
  partitionPoint(bindings, ({ scope }) => scope.start <= offset);
