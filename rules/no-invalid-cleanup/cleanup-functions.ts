import { bodiesOf, effectsOf, isOwnCode, type Effect } from '../../src/model/react/effects.ts';
import type { Frame } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf } from '../../src/model/values/origins.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { valueOf } from '../../src/model/values/values.ts';
import type { FunctionNode } from '../../src/syntax/ast.ts';
import { exitsOf, type Exit } from '../../src/syntax/control-flow.ts';

/** A function that React is given as the cleanup of an effect. */
export interface CleanupFunction {
  effect: Effect;
  setUp: Frame;
  exit: Exit;
  cleanup: Frame;
}

/** Those that are written in the component or hook that has the effect. Without a `.current`, a file has none of interest. */
export const cleanupFunctionsOf = perFile((file): CleanupFunction[] =>
  (file.outline.currents.length > 0 ? effectsOf(file) : [])
    .filter(({ hook, isWrapped }) => hook.result === 'react' && !isWrapped)
    .flatMap((effect) =>
      bodiesOf(effect)
        .filter((setUp) => setUp.file === file && !(setUp.unit.node as FunctionNode).async)
        .flatMap((setUp) =>
          exitsOf(setUp.unit).flatMap((exit) =>
            (exit.value ? functionsOf(valueOf(exit.value, setUp)) : [])
              .filter((fn) => isOwnCode(fn, effect))
              .map((fn) => ({ effect, setUp, exit, cleanup: bodyOf(fn) })),
          ),
        ),
    ),
);
