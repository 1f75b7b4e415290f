import { firstOf } from '../../collections.ts';
import { ROUTE_SETTERS } from '../../libraries/hooks.ts';
import { attributeOf, closest, isOfType, propertyOf } from '../../syntax/ast.ts';
import { someNode } from '../../syntax/search.ts';
import { sideEffectOf } from '../react/destinations.ts';
import { readsIn } from '../react/reads.ts';
import { usesAcrossProject } from '../react/uses/uses.ts';
import { apiOf } from '../values/api.ts';
import { callsIn, callsNamed, framesWithin, type Frame, type Site } from '../values/frame.ts';
import { argumentOf, isNode, rootOf, valueOf, type Value } from '../values/values.ts';

/** Where a screen gives its own route another value of a parameter: with `setParams`, or with a link to itself. */
export function routeChangeIn(screen: Frame, parameter: Value, name: string | Value | undefined): Site | undefined {
  const setter = callsNamed(ROUTE_SETTERS, screen).find((call) => {
    const given = argumentOf(call, 0);
    return typeof name !== 'string' || (isNode(given, 'ObjectExpression') && propertyOf(given.node, name));
  });
  if (setter || apiOf(rootOf(parameter)) !== 'react-router:useParams()') return setter;
  return firstOf(framesWithin(screen), (frame) => {
    const links = frame.unit.elements.map((element) => ({ node: element.name, to: attributeOf(element, 'to')?.value }));
    const calls = callsIn(frame)
      .filter((call) => sideEffectOf(call) === 'navigation')
      .map(({ node }) => ({ node, to: node.arguments[0] }));
    const own = [...links, ...calls].find(
      ({ to }) => to && leadsToItself(valueOf(to, frame), screen, parameter, String(name)),
    );
    return own && { node: own.node, frame };
  });
}

/** The address ends in a value that is computed from the parameter, or fits the `path` of the screen's own route. */
function leadsToItself(address: Value, screen: Frame, parameter: Value, name: string): boolean {
  if (!isNode(address, 'TemplateLiteral')) return false;
  const {
    node: { quasis, expressions },
    frame,
  } = address;
  const last = expressions.at(-1);
  if (!last || quasis.at(-1)?.value.raw !== '' || valueOf(last, frame) === parameter) return false;
  if (readsIn({ node: last, frame }).some(({ value }) => value === parameter)) return true;
  const pattern = `${quasis[0]?.value.raw}:${name}`;
  return [...usesAcrossProject(screen.unit.node, screen.file)].some((use) => {
    const route =
      use.kind === 'use' && closest(use.node, (part) => isOfType(part, 'JSXOpeningElement', 'ObjectExpression'));
    return (
      route &&
      someNode(
        route,
        (part) =>
          part.type === 'Literal' &&
          typeof part.value === 'string' &&
          part.value.endsWith(name) &&
          pattern.endsWith(part.value),
      )
    );
  });
}
