import { take } from '../../src/collections.ts';
import type { Judge } from '../../src/engine/verdict.ts';
import { ITERATORS } from '../../src/libraries/language.ts';
import type { Placements } from '../../src/model/change/lives.ts';
import { depsOf } from '../../src/model/react/effects.ts';
import { isRefHook } from '../../src/model/react/refs.ts';
import { giversOf } from '../../src/model/react/uses/passed.ts';
import type { Use } from '../../src/model/react/uses/uses.ts';
import { conditionsAt, conditionsOnStack } from '../../src/model/time/conditions.ts';
import { stackOf } from '../../src/model/time/runs.ts';
import type { Copy } from '../../src/model/time/stories/copies.ts';
import { identityOf, renderOf } from '../../src/model/time/terms/expressions.ts';
import { all, conjunctsOf, field, mentions, or, termOfCell, type Term } from '../../src/model/time/terms/terms.ts';
import type { Placement } from '../../src/model/time/tree/placement.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { MAX_KEYS, rootOf, type Parameter, type Value } from '../../src/model/values/values.ts';
import { occasionOfCopy, placementsFor, type Occasion } from '../../src/reasons/occasions.ts';
import { switchesOf } from '../../src/reasons/presumptions.ts';
import {
  accessOn,
  closest,
  consumerOf,
  invocationOf,
  methodOf,
  receiverOf,
  type Node,
  type TSESTree,
} from '../../src/syntax/ast.ts';
import type { RenderAccess } from './render-access.ts';

// Asks the model of time whether the screen stays as it is after a ref has changed. What render has read is a copy, which
// the next render replaces.

/** A received ref is followed up through this many components. */
const MAX_PASSES = 3;

/** Undefined where the ref is not one that the model can follow. */
export function occasionOfAccess(access: RenderAccess, judge: Judge): Occasion | undefined {
  const { change, ref, owner } = access;
  const placements = placementsFor(judge);
  if (!change || change.kind === 'passed' || judge.skipsTime) return undefined;
  if (change.kind !== 'received') return occasionIn(placements.under(owner), access, judge, change.node);
  const found = [...placementsOfGivers(ref, [], placements)].flatMap(
    (placement) => occasionIn(placement, access, judge) ?? [],
  );
  return found.find(({ story, isUnlikely }) => story && story.cause.kind !== 'unseen' && !isUnlikely);
}

function* placementsOfGivers(ref: Value, below: [Frame, Use][], placements: Placements): Generator<Placement> {
  for (const use of below.length < MAX_PASSES ? take(giversOf(ref), MAX_PASSES * 4) : []) {
    if (use.kind !== 'use' || !use.caller) continue;
    const uses: [Frame, Use][] = [[(rootOf(ref) as Parameter).frame, use], ...below];
    if (rootOf(use.passed.value).kind === 'parameter') yield* placementsOfGivers(use.passed.value, uses, placements);
    else
      yield uses.reduce((placement, [renderer, each]) => placement.with(renderer, each), placements.under(use.caller));
  }
}

function occasionIn(placement: Placement, access: RenderAccess, judge: Judge, changedAt?: Node): Occasion | undefined {
  const { owner, node, frame } = access;
  const hook = placement.resolve(access.ref);
  if (!isRefHook(hook)) return undefined;
  const cell = placement.cellOf('ref', hook);
  const memo = stackOf(access).find(({ run }) => run.cue === 'memo')?.run.from;
  const deps = memo && depsOf(memo);
  const uses = (node.type === 'Property' ? [node] : lastUsesOf(node, frame.file)).map((use) => ({
    node: use,
    frame: frame.at(use),
  }));
  const inAnyUse = (conditionsOf: (use: Site) => Term[]): Term[] =>
    uses.length > 0 ? conjunctsOf(uses.map((use) => all(conditionsOf(use))).reduce(or)) : [];
  const rows = stackOf(access).flatMap(({ run: { cue, from } }) => {
    const list = cue === 'iteration' && from && ITERATORS.has(methodOf(from.node)) && receiverOf(from.node);
    return list ? field(placement.terms.at({ node: list, frame: from.frame }), 'length') : [];
  });
  // A condition on the ref itself is one more read of it.
  const isOnOtherValue = (condition: Term): boolean => !mentions(condition, cell);
  const copy: Copy = {
    cell,
    changedAt,
    value: termOfCell(cell),
    renewedBy:
      deps?.kind === 'list' ? deps.values.map((dep) => identityOf(dep, placement)) : [renderOf(owner, placement)],
    reader: owner,
    placement,
    conditions: [
      ...conditionsOnStack(access, placement.terms),
      ...rows,
      ...inAnyUse((use) => conditionsAt(use, placement.terms)),
    ].filter(isOnOtherValue),
  };
  const switches = inAnyUse((use) =>
    elementsAround(use.node).flatMap((element) => switchesOf({ node: element, frame: use.frame, placement })),
  );
  return occasionOfCopy(copy, { conditions: switches.filter(isOnOtherValue) }, judge.threshold === 'low');
}

function elementsAround(node: Node): TSESTree.JSXOpeningElement[] {
  const element = closest(node, ({ type }) => type === 'JSXElement') as TSESTree.JSXElement | undefined;
  return element ? [element.openingElement, ...elementsAround(element)] : [];
}

/** Goes on through the members, methods and variables of a value, to the places where something is done with it. */
function lastUsesOf(node: Node, file: SourceFile, depth = 0): Node[] {
  if (depth > MAX_KEYS) return [node];
  const consumer = consumerOf(node);
  const next =
    accessOn(node) ??
    invocationOf(node) ??
    (consumer.type === 'LogicalExpression' && consumer.operator === '??' ? consumer : undefined);
  const binding =
    consumer.type === 'VariableDeclarator' && consumer.id.type === 'Identifier'
      ? file.scopes.bindingNamedBy(consumer.id)
      : undefined;
  const onward = next ? [next] : binding ? file.scopes.referencesTo(binding) : [];
  return onward.length > 0 ? onward.flatMap((use) => lastUsesOf(use, file, depth + 1)) : [node];
}
