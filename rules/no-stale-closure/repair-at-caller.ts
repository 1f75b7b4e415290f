import { quoteCallee } from '../../src/engine/labels.ts';
import type { Advice } from './repairs.ts';
import type { StaleRead } from './stale-reads.ts';

/** For a value that a custom hook freezes, in the words of the code that calls the hook. */
export function adviceForCaller({ renewal: { hook, deps } }: StaleRead, name: string): Advice {
  const callee = quoteCallee(hook);
  if (!deps.isOfCaller)
    return {
      remedy: `Read \`${name}\` from a ref here, or make \`${callee}\` keep its latest callback in a ref.`,
      repair: undefined,
    };
  const isGiven = deps.array?.frame === hook.frame;
  const remedy = isGiven
    ? `Add \`${name}\` to the dependency array that you pass to \`${callee}\`.`
    : `Pass \`${callee}\` a dependency array that lists \`${name}\`.`;
  return { remedy, repair: undefined };
}
