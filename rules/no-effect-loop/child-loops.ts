import { firstOf } from '../../src/collections.ts';
import { INPUT_EVENT_PROP } from '../../src/libraries/conventions.ts';
import { certainFreshnessOf } from '../../src/model/change/identity.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { renderersOf } from '../../src/model/react/components.ts';
import { bodiesOf, effectsOf, type Effect } from '../../src/model/react/effects.ts';
import { componentOf, propsIn, type Prop } from '../../src/model/react/elements.ts';
import { isProps, readsIn } from '../../src/model/react/reads.ts';
import { stateSetAt, type State } from '../../src/model/react/state.ts';
import { passedBy } from '../../src/model/react/uses/passed.ts';
import type { Use } from '../../src/model/react/uses/uses.ts';
import { callsOf, immediateRuns } from '../../src/model/time/runs.ts';
import { setterCallsOf } from '../../src/model/time/setter-calls.ts';
import { all, mentions } from '../../src/model/time/terms/terms.ts';
import { mountingAt } from '../../src/model/time/tree/mounting.ts';
import { Placement } from '../../src/model/time/tree/placement.ts';
import { roleOf } from '../../src/model/values/api.ts';
import type { Frame, Site } from '../../src/model/values/frame.ts';
import { bodyOf, soleOrigin } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { calleeOf, isCallValue, isFunctionValue, valueOf, type Value } from '../../src/model/values/values.ts';
import { switchesOf } from '../../src/reasons/presumptions.ts';
import { isFunction, isOfType, unwrap, type Call, type TSESTree } from '../../src/syntax/ast.ts';
import type { Guard } from '../../src/syntax/control-flow.ts';
import { canRunAgain, isCertain, type EffectLoop } from './effect-loops.ts';
import { setsNewValue } from './new-values.ts';

/**
 * Loops through a child: its effect calls a prop, which sets this component's state to a new value, and the render
 * that follows gives the effect a new dependency.
 */
export const childLoopsOf = (file: SourceFile): EffectLoop[] =>
  renderersOf(file)
    .filter(({ unit }) => unit.children.some(({ calls }) => calls.some(isGivenLiteral)))
    .flatMap((parent) => propsIn(parent).flatMap((prop) => loopThrough(prop, parent) ?? []));

function loopThrough(prop: Prop, parent: Frame): EffectLoop | undefined {
  const handler =
    prop.node.type === 'JSXAttribute' &&
    !INPUT_EVENT_PROP.test(prop.name) &&
    (isFunction(prop.given) || prop.given.type === 'Identifier') &&
    valueOf(prop.given, parent);
  if (!handler || !isFunctionValue(handler) || handler.frame !== parent) return undefined;
  // The child's file is read only for a handler that is sure to set something new.
  const body = bodyOf(handler);
  if (!body.unit.calls.some(isGivenLiteral)) return undefined;
  const updates = setterCallsOf(immediateRuns(body));
  const update = updates.find((call) => {
    const state = stateSetAt(call) as State;
    const isOnly = updates.every((other) => other === call || stateSetAt(other) !== state);
    return (
      isOnly &&
      state.frame === parent &&
      roleOf(state) === 'state' &&
      isCertain(call, body) &&
      setsNewValue(call, state, body, body)
    );
  });
  const type = update && !isCompiled(parent) && soleOrigin(valueOf(prop.tag, parent));
  const child = type && componentOf(type)?.body;
  if (!update || !child) return undefined;

  const use: Use = { kind: 'use', node: prop.node.parent as TSESTree.JSXOpeningElement, frame: parent, wrappers: [] };
  const state = stateSetAt(update) as State;
  // The update may unmount the child.
  if (decidesMounting(state, use) || (isCallValue(type) && type.node.arguments.length > 1)) return undefined;
  return firstOf(effectsOf(child.file), (effect) => {
    if (effect.owner.unit !== child.unit || effect.isWrapped || !canRunAgain(effect) || effect.deps.kind !== 'list')
      return undefined;
    const call = certainCallOf(prop.name, effect);
    const fresh =
      call &&
      firstOf(effect.deps.values, (dep) => {
        const name = propNameOf(dep);
        return name === undefined ? undefined : certainFreshnessOf(passedBy(use, 0, [name]).value, parent);
      });
    return (
      fresh && {
        effect,
        update,
        state,
        cause: 'fresh-dep',
        dependency: fresh.site,
        passed: { node: prop.tag, frame: parent },
      }
    );
  });
}

function propNameOf(value: Value): string | undefined {
  const given = value.kind === 'defaulted' ? value.given : value;
  return given.kind === 'member' && isProps(given.object) && typeof given.key === 'string' ? given.key : undefined;
}

/** A call of the prop on every run of the effect. It may ask whether the prop is given, as it is. */
function certainCallOf(name: string, effect: Effect): Site<Call> | undefined {
  const asksForProp = ({ test, frame, holds }: Guard & { frame: Frame }): boolean => {
    const reads = readsIn({ node: test, frame });
    return (
      reads.length > 0 &&
      reads.every(({ value }) => propNameOf(value) === name) &&
      (holds || test.type === 'BinaryExpression')
    );
  };
  return firstOf(bodiesOf(effect), (body) =>
    callsOf(immediateRuns(body)).find(
      (call) => propNameOf(calleeOf(call)) === name && isCertain(call, body, asksForProp),
    ),
  );
}

const isGivenLiteral = ({ callee, arguments: [given] }: Call): boolean =>
  unwrap(callee).type === 'Identifier' &&
  given !== undefined &&
  isOfType(unwrap(given), 'ObjectExpression', 'ArrayExpression', 'ArrowFunctionExpression');

function decidesMounting(state: State, use: Use): boolean {
  const placement = new Placement(use.frame);
  const { conditions, wrappers } = mountingAt(use, placement);
  return mentions(all([...conditions, ...wrappers.flatMap(switchesOf)]), placement.cellOf('state', state));
}
