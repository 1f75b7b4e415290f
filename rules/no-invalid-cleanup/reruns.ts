import { firstOf } from '../../src/collections.ts';
import type { Judge } from '../../src/engine/verdict.ts';
import { certainFreshnessOf } from '../../src/model/change/identity.ts';
import { Listed } from '../../src/model/change/listed.ts';
import { isCompiled } from '../../src/model/react/compiled.ts';
import { enclosuresOf, type Enclosure } from '../../src/model/react/uses/enclosures.ts';
import { guardReadsAt } from '../../src/model/time/flags.ts';
import { stackOf } from '../../src/model/time/runs.ts';
import { apiOf } from '../../src/model/values/api.ts';
import type { Site } from '../../src/model/values/frame.ts';
import { valueOf } from '../../src/model/values/values.ts';
import { isAtLeast } from '../../src/project/versions.ts';
import { LEAD_REASONS } from '../../src/reasons/leads.ts';
import { OCCASION_REASONS } from '../../src/reasons/steps.ts';
import { TriggerSearch } from '../../src/reasons/trigger-search.ts';
import { attributeOf, isCall } from '../../src/syntax/ast.ts';
import type { StuckGuard } from './stuck-guards.ts';

/** Why an effect is cleaned up and set up again while its component keeps its refs. */
export interface Rerun extends Site {
  cause: 'dependency' | 'render' | 'activity' | 'strict-mode';
}

export const rerunOf = (guard: StuckGuard, judge: Judge): Rerun | undefined =>
  rerunByUpdate(guard, judge) ?? firstOf(enclosuresOf(guard.effect.owner), (above) => rerunBy(above, guard));

function rerunByUpdate({ effect, start, isKeyed, isLasting }: StuckGuard, judge: Judge): Rerun | undefined {
  const { deps, owner, call, hook } = effect;
  if (isKeyed || !isLasting || hook.skipsRuns || deps.kind === 'unknown') return undefined;
  if (deps.kind === 'every-render') return { node: call.node.callee, frame: call.frame, cause: 'render' };
  // What the set-up waits for, such as `isReady`, may change only that once.
  const awaited = stackOf(start)
    .flatMap(guardReadsAt)
    .map(({ node, frame }) => valueOf(node, frame));
  return firstOf(deps.values, (value): Rerun | undefined => {
    const fresh = !isCompiled(owner) && certainFreshnessOf(value, owner);
    if (fresh) return { ...fresh.site, cause: 'dependency' };
    if (awaited.includes(value)) return undefined;
    const reasons = { leads: LEAD_REASONS, listings: [], causes: [], occasions: OCCASION_REASONS };
    const search = new TriggerSearch(judge, reasons, { owner, read: value, deps: [], reachedAt: [] });
    const {
      kind,
      doubt,
      steps: [change],
    } = search.of({ value, usage: 'data' }, new Listed([]));
    return kind === 'shown' && !doubt && change
      ? { node: change.node, frame: change.frame, cause: 'dependency' }
      : undefined;
  });
}

function rerunBy({ node, frame }: Enclosure, { effect, isLasting }: StuckGuard): Rerun | undefined {
  if (isCall(node)) return undefined;
  const tag = { node: node.name, frame };
  const api = apiOf(valueOf(node.name, frame));
  if (api === 'react:StrictMode')
    return isAtLeast(effect.owner.file.environment.versionOf('react'), '18.0.0')
      ? { ...tag, cause: 'strict-mode' }
      : undefined;
  const mode = api === 'react:Activity' && isLasting && attributeOf(node, 'mode')?.value;
  return mode && valueOf(mode, frame).kind !== 'constant' ? { ...tag, cause: 'activity' } : undefined;
}
