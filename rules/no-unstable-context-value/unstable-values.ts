import { freshnessOf, type Freshness } from '../../src/model/change/identity.ts';
import { kindOf, renderersOf } from '../../src/model/react/components.ts';
import { immediateRuns, isUnder } from '../../src/model/react/execution.ts';
import { mayFeedProvider, propsIn, providerFedBy, type Prop, type Provider } from '../../src/model/react/providers.ts';
import { framesWithin, type Frame } from '../../src/model/values/frame.ts';
import { perFile } from '../../src/model/values/source-file.ts';
import { valueOf } from '../../src/model/values/values.ts';

/** A context value that is new on every render of its component. */
export interface UnstableValue {
  owner: Frame;
  /** Where the value is given: to the provider, or to a component that hands it straight on. */
  prop: Prop;
  provider: Provider;
  freshness: Freshness;
}

export const unstableValuesOf = perFile((file): UnstableValue[] =>
  renderersOf(file).flatMap((owner) => {
    if (!hasCandidates(owner) && !hasCandidateHelpers(file)) return [];
    return immediateRuns(owner).flatMap((run) => {
      const step = { node: run.frame.unit.node, frame: run.frame, run };
      if (run.frame.file !== file || isUnder(step, 'memo', 'initializer')) return [];
      return candidatesIn(run.frame).flatMap((prop) => {
        const freshness = freshnessOf(valueOf(prop.given, prop.frame), owner);
        const provider = freshness && providerFedBy(prop);
        return provider ? { owner, prop, provider, freshness } : [];
      });
    });
  }),
);

const candidatesIn = (frame: Frame): Prop[] => propsIn(frame).filter(mayFeedProvider);
const hasCandidates = (frame: Frame): boolean => framesWithin(frame).some((inner) => candidatesIn(inner).length > 0);

const hasCandidateHelpers = perFile((file) =>
  file.outline.top.children.map((unit) => file.homeOf(unit)).some((frame) => !kindOf(frame) && hasCandidates(frame)),
);
