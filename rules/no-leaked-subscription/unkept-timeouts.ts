import { TIMER_CLEARERS } from '../../src/libraries/subscriptions.ts';
import { bodiesOf, effectsOf } from '../../src/model/react/effects.ts';
import { calleeApi, calleeName } from '../../src/model/values/api.ts';
import { usesOf } from '../../src/model/values/flow.ts';
import { callsIn, type Site } from '../../src/model/values/frame.ts';
import { bodyOf, functionsOf, returnedBy } from '../../src/model/values/origins.ts';
import type { SourceFile } from '../../src/model/values/source-file.ts';
import { argumentOf, isNothing } from '../../src/model/values/values.ts';
import type { Call } from '../../src/syntax/ast.ts';

/** A timeout whose id is dropped, beside a cleanup that clears a variable which never gets one. */
export interface UnkeptTimeout {
  timeout: Site<Call>;
  clearing: Site<Call>;
}

export const unkeptTimeoutsOf = (file: SourceFile): UnkeptTimeout[] =>
  effectsOf(file)
    .filter(({ isWrapped }) => !isWrapped)
    .flatMap(bodiesOf)
    .flatMap((body) => {
      const timeout = callsIn(body).find(
        (call) => calleeName(call) === 'setTimeout' && usesOf(call.node, body.file).length === 0,
      );
      const cleanups = timeout && body.file === file ? returnedBy(body).flatMap(functionsOf) : [];
      const clearing = cleanups
        .flatMap((cleanup) => callsIn(bodyOf(cleanup)))
        .find(
          (call) =>
            TIMER_CLEARERS.has(calleeApi(call)) &&
            call.node.arguments[0]?.type === 'Identifier' &&
            isNothing(argumentOf(call, 0)),
        );
      return timeout && clearing ? { timeout, clearing } : [];
    });
