import { repair, replace, type Repair } from '../../src/edits/edits.ts';
import { arrowBody } from '../../src/edits/style.ts';
import { hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { contentsOf } from '../../src/model/values/origins.ts';
import { isFunctionValue, valueOf } from '../../src/model/values/values.ts';
import { contains } from '../../src/syntax/ast.ts';
import type { WastedWork } from './wasted-work.ts';

export function lazyInitialStateRepair({ hook, argument, work }: WastedWork): Repair | undefined {
  const { file } = hook.frame;
  // `useState(make())` calls a function that `make` returns; `useState(() => make())` would store it.
  const mayBeFunction = contentsOf(valueOf(argument, hook.frame)).some(isFunctionValue);
  const hasHooks = hookCallsIn(hook.frame).some(({ node }) => contains(argument, node));
  if (roleOf(hook) !== 'state' || mayBeFunction || hasHooks || work.frame !== hook.frame) return undefined;
  const text = file.textOf(argument);
  return repair('Pass a function, which React calls only once', [replace(argument, `() => ${arrowBody(text)}`)]);
}
