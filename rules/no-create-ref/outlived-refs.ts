import { firstOf } from '../../src/collections.ts';
import { capturesOf } from '../../src/model/change/captures.ts';
import { Renewal } from '../../src/model/change/renewal.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { renderersOf } from '../../src/model/react/components.ts';
import { depsOf } from '../../src/model/react/effects.ts';
import { readsIn, type Read } from '../../src/model/react/reads.ts';
import { attachmentsIn } from '../../src/model/react/refs.ts';
import { stateSetAt } from '../../src/model/react/state.ts';
import { allRuns, immediateRuns, timingOf } from '../../src/model/time/runs.ts';
import { keptCallbacksOf } from '../../src/model/resources/keepers.ts';
import { calleeApi, calleeName, hookCallsIn, roleOf } from '../../src/model/values/api.ts';
import { accessesTo } from '../../src/model/values/flow.ts';
import { callsIn, framesWithin, type Frame, type Site } from '../../src/model/values/frame.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { memberOf, prefixesOf, valueOf, type Value } from '../../src/model/values/values.ts';
import type { Call } from '../../src/syntax/ast.ts';
import { followsAwait } from '../../src/syntax/control-flow.ts';

/** A `createRef()` of one render that is read after another render has replaced it. */
export interface OutlivedRef {
  owner: Frame;
  created: Site<Call>;
  attachment: Site;
  read: Site;
}

export const outlivedRefsOf = perFile((file): OutlivedRef[] =>
  renderersOf(file).flatMap((owner) =>
    callsIn(owner).flatMap((created) => {
      if (calleeName(created) !== 'createRef' || calleeApi(created) !== 'react:createRef') return [];
      const ref = valueOf(created.node, owner);
      // An element made in a memo is attached to the ref of that memo's render, which its callbacks share.
      const attachment = attachmentsIn(owner).get(ref);
      const isAttachedInRender =
        attachment &&
        immediateRuns(owner).some((run) => run.frame.unit === attachment.frame.unit && run.cue !== 'memo');
      const read = isAttachedInRender && !isCompiled(owner) && lateReadOf(ref, created, owner);
      return read ? { owner, created, attachment, read } : [];
    }),
  ),
);

function lateReadOf(ref: Value, created: Site<Call>, owner: Frame): Site | undefined {
  const isOfRef = ({ value }: Read): boolean => prefixesOf(value).includes(memberOf(ref, 'current'));
  const inListener = firstOf(keptCallbacksOf(owner.file), (kept) =>
    kept.owner === owner
      ? capturesOf(kept).find(({ read, renewals }) => isOfRef(read) && renewals.length > 0)?.read
      : undefined,
  );
  const inMemo = firstOf(hookCallsIn(owner), (hook) =>
    roleOf(hook) === 'callback' && Renewal.of(hook, depsOf(hook), owner) ? readsIn(hook).find(isOfRef) : undefined,
  );
  return inListener ?? inMemo ?? readAfterUpdate(created, owner);
}

/** State is set, and the ref is read in a timer or after an `await`: by then the render has happened. */
function readAfterUpdate(created: Site<Call>, owner: Frame): Site | undefined {
  const reads = accessesTo(created, 'current');
  return firstOf(framesWithin(owner).slice(1), (frame) => {
    const update = callsIn(frame).find(stateSetAt);
    if (!update) return undefined;
    return firstOf(allRuns(frame), (run) => {
      const node = reads.find((read) => owner.file.scopes.unitOf(read) === run.frame.unit);
      const isLater =
        node && timingOf({ node, frame: run.frame, run }) !== 'now' && !followsAwait(update.node, frame.unit);
      return isLater ? { node, frame: run.frame } : undefined;
    });
  });
}
