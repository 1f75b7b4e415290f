import { accessOn, consumerOf, invocationOf, keyOf, writeTo, type TSESTree } from '../../syntax/ast.ts';
import type { Read } from '../react/reads.ts';
import { currentOf, setterUses, stateRead, type State } from '../react/state.ts';
import { roleOf } from '../values/api.ts';
import { isDependency, usesOfName } from '../values/flow.ts';
import { bodyOf, heldByHook, returnedBy } from '../values/origins.ts';
import { argumentOf, isFunctionValue, isNode, parameterValue, valueOf, type Value } from '../values/values.ts';

/** Whether state is spread into an object that then sets each field that the state can have: `{ ...point, x, y }`. */
export function isOverwritten({ node, name, frame, value }: Read): boolean {
  const spread = consumerOf(node);
  const state = spread.type === 'SpreadElement' && spread.parent.type === 'ObjectExpression' && stateRead(value);
  // A write in place may add a field.
  if (!state || usesOfName(name, frame.file).some((use) => writeTo(accessOn(use) ?? use))) return false;
  const { properties } = spread.parent as TSESTree.ObjectExpression;
  const written = properties
    .slice(properties.indexOf(spread) + 1)
    .flatMap((part) => (part.type === 'Property' && keyOf(part)) || []);
  return written.length > 0 && hasOnly(written, state);
}

function hasOnly(fields: string[], state: State): boolean {
  const fits = (object: Value, previous?: Value): boolean =>
    isNode(object, 'ObjectExpression') &&
    object.node.properties.every((part) =>
      part.type === 'Property'
        ? fields.includes(keyOf(part) ?? '')
        : [currentOf(state), previous].includes(valueOf(part.argument, object.frame)),
    );
  return (
    roleOf(state) === 'state' &&
    heldByHook(state).every((initial) => fits(initial)) &&
    setterUses(state).every((use) => {
      const node = invocationOf(use);
      if (!node) return isDependency(use);
      const given = argumentOf({ node, frame: state.frame.at(node) }, 0);
      if (!isFunctionValue(given)) return fits(given);
      return returnedBy(bodyOf(given)).every((next) => fits(next, parameterValue(bodyOf(given), 0)));
    })
  );
}
