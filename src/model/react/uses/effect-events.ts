import { take } from '../../../collections.ts';
import { EVENT_FREEZING_WRAPPERS } from '../../../libraries/hooks.ts';
import type { Environment } from '../../../project/environment.ts';
import { isAtLeast } from '../../../project/versions.ts';
import { isCall } from '../../../syntax/ast.ts';
import { calleeApi, roleOf } from '../../values/api.ts';
import type { Frame, Site } from '../../values/frame.ts';
import { kindOf, rendererAround } from '../components.ts';
import { usesAcrossProject } from './uses.ts';
import { innermostWrappersOf } from './wrappers.ts';

export const isEffectEvent = ({ node, frame }: Site): boolean =>
  isCall(node) && roleOf({ node, frame }) === 'effect-event';

/** Whether Effect Events work inside `memo` and `forwardRef`. React Native ships its own reconciler, so there it decides. */
export function refreshesAllEffectEvents(environment: Environment): boolean {
  const native = environment.versionOf('react-native');
  return native ? isAtLeast(native, '0.88.0') : isAtLeast(environment.versionOf('react'), '19.3.0');
}

/** Whether the Effect Events of a component or hook are seen to keep the callback of its first render. */
export function freezesEffectEvents(owner: Frame): boolean {
  const { environment } = owner.file;
  // Next.js bundles a React of its own, whichever one is installed.
  return !refreshesAllEffectEvents(environment) && !environment.versionOf('next') && isInFreezingWrapper(owner, 0);
}

/** A hook is followed up through this many others, and may have this many callers. */
const MAX_DEPTH = 3;
const MAX_CALLERS = 20;

/** Every caller of a hook must be, as the one that changes what the hook reads may be any of them. */
function isInFreezingWrapper(owner: Frame, depth: number): boolean {
  if (kindOf(owner) === 'component')
    return innermostWrappersOf(owner).some(
      (call) => call.node.arguments.length === 1 && EVENT_FREEZING_WRAPPERS.has(calleeApi(call)),
    );
  const uses = depth < MAX_DEPTH ? [...take(usesAcrossProject(owner.unit.node, owner.file), MAX_CALLERS + 1)] : [];
  return (
    uses.length > 0 &&
    uses.length <= MAX_CALLERS &&
    uses.every((use) => {
      const caller = use.kind === 'use' && rendererAround(use.frame);
      return caller && isInFreezingWrapper(caller, depth + 1);
    })
  );
}
