import { INITIAL_PROP } from '../../src/libraries/conventions.ts';
import { PURE_COMPONENTS } from '../../src/libraries/hooks.ts';
import { runsInRender } from '../../src/model/react/execution.ts';
import { isProps } from '../../src/model/react/reads.ts';
import { currentOf, stateSetAt, type State } from '../../src/model/react/state.ts';
import { apiOf, calleeApi } from '../../src/model/values/api.ts';
import { isDependency } from '../../src/model/values/flow.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { soleOrigin } from '../../src/model/values/origins.ts';
import { argumentOf, calleeOf, isCallValue, valueOf } from '../../src/model/values/values.ts';
import { closest, consumerOf, lastName, type Call, type Node, type TSESTree } from '../../src/syntax/ast.ts';
import { callsAround, type Mutation } from './mutations.ts';
import { rendersAnyway } from './other-states.ts';

/** Whether the change gets on screen all the same, or need not. */
export function isMasked({ of, site, declaration, owner }: Mutation): boolean {
  if (of !== 'state') return of === 'this.state' && rendersAnyway(site);
  const state = declaration as State;
  const names = owner.file.scopes
    .referencesIn(owner.unit.node)
    .filter((name) => valueOf(name, owner.at(name)) === currentOf(state));
  // A memo, an effect or a child that compares it by identity misses the change in any render.
  if (names.some((name) => isDependency(name) || isGivenToMemo({ node: name, frame: owner.at(name) }))) return false;

  const drawn = names.filter((name) => runsInRender(owner.file.scopes.unitOf(name), owner));
  if (drawn.length > 0 && drawn.every(seedsInput)) return true;
  return callsAround(site, owner).some((call) =>
    (stateSetAt(call) ?? state) !== state ? argumentOf(call, 0).kind !== 'constant' : isParentsHandler(call),
  );
}

function seedsInput(name: Node): boolean {
  const attribute = closest(name, ({ type }) => type === 'JSXAttribute') as TSESTree.JSXAttribute | undefined;
  return attribute !== undefined && INITIAL_PROP.test(lastName(attribute.name) ?? '');
}

function isGivenToMemo({ node, frame }: Site): boolean {
  const attribute = consumerOf(node);
  const type = attribute.type === 'JSXAttribute' ? soleOrigin(valueOf(attribute.parent.name, frame)) : undefined;
  return (
    type !== undefined && (isCallValue(type) ? calleeApi(type) === 'react:memo' : PURE_COMPONENTS.has(apiOf(type)))
  );
}

/** The parent hears of it, and will most likely render. */
function isParentsHandler(call: Site<Call>): boolean {
  const callee = calleeOf(call);
  return callee.kind === 'member' && isProps(callee.object);
}
