import { take } from '../../../collections.ts';
import { isCall, isOfType, type Call, type Node, type TSESTree } from '../../../syntax/ast.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { rendererAround } from '../components.ts';
import { usesAcrossProject } from './uses.ts';

// Climbs from a component towards the root of its app, through its users and through the tables of routes that name it:
//
//   const router = createBrowserRouter([{ element: <Shop /> }]);   <StrictMode><RouterProvider router={router} /></StrictMode>
//
// `Shop` is enclosed by the call, by `RouterProvider` and by `StrictMode`.

/** One question follows this many declarations, and this many uses of each. */
const MAX_DECLARATIONS = 60;
const MAX_USES = 20;

export type Enclosure = Site<Call | TSESTree.JSXOpeningElement>;

/** The elements and calls that are written around some use of a component or hook, nearest first. Files are read on demand. */
export function* enclosuresOf(renderer: Frame): Generator<Enclosure> {
  const declarations = new Map([[renderer.unit.node as Node, renderer.file]]);
  for (const [declaration, file] of take(declarations, MAX_DECLARATIONS)) {
    for (const reach of take(usesAcrossProject(declaration, file), MAX_USES)) {
      yield* reach.wrappers;
      const place = reach.kind === 'use' ? reach : reach.handedOverAt;
      if (!place) continue;
      const { frame } = place;
      const user = rendererAround(frame)?.unit.node;
      let part: Node = place.node;
      for (
        ;
        part !== user && part.parent && !isOfType(part.parent, 'Program', 'ExportNamedDeclaration');
        part = part.parent
      ) {
        const { parent } = part;
        if (!user && isModuleValue(part)) break;
        if (parent.type === 'JSXElement') yield { node: parent.openingElement, frame: frame.at(parent) };
        else if (isCall(parent)) yield { node: parent, frame: frame.at(parent) };
      }
      if (user || part.type === 'FunctionDeclaration' || isModuleValue(part)) declarations.set(part, frame.file);
    }
  }
}

/** What a module declares a name for, or exports by default. */
const isModuleValue = ({ parent }: Node): boolean =>
  parent?.type === 'ExportDefaultDeclaration' ||
  (parent?.type === 'VariableDeclarator' && isOfType(parent.parent.parent, 'Program', 'ExportNamedDeclaration'));
