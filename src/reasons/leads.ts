import { guess, proof, type Reason } from '../engine/verdict.ts';
import { BOX_TYPE, SETTER_NAME, STABLE_NAME } from '../libraries/conventions.ts';
import { CHANGES_SINCE } from '../libraries/hooks.ts';
import { isHandle } from '../model/change/handles.ts';
import { Listed } from '../model/change/listed.ts';
import type { Lead } from '../model/change/triggers.ts';
import { writersOf } from '../model/change/writers.ts';
import { contextReadBy, ownProvidersOf } from '../model/react/providers.ts';
import type { State } from '../model/react/state.ts';
import { mountConditionsOf } from '../model/react/uses/passed.ts';
import { calleeApi } from '../model/values/api.ts';
import type { Site } from '../model/values/frame.ts';
import { heldByHook } from '../model/values/origins.ts';
import { receivedAs, type Received } from '../model/values/parameters.ts';
import { UNKNOWN, argumentOf, prefixesOf, type Value } from '../model/values/values.ts';
import { isAtLeast } from '../project/versions.ts';
import { typeName } from '../syntax/annotations.ts';
import { isCall, type Call } from '../syntax/ast.ts';

// What speaks against a source, before anything is looked up for it.

const isReceived = ({ kind }: Lead): boolean => kind === 'prop' || kind === 'parameter';

export const LEAD_REASONS: Reason<Lead>[] = [
  proof(
    'old-copy-works',
    "In this version of its library, an old copy of the hook's result works like a new one.",
    (lead) => {
      const since =
        lead.kind === 'hook result' && isCall(lead.site.node) && CHANGES_SINCE.get(calleeApi(lead.site as Site<Call>));
      return since && !isAtLeast(lead.site.frame.file.environment.versionOf(since.package), since.version);
    },
  ),
  guess(
    'tool',
    'It is used like a client, an editor, a setter or an action, and an old one of those mostly works like a new one.',
    isTool,
  ),
  guess(
    'part-listed',
    'A part of it is listed, such as its id, and the rest mostly changes along with that.',
    ({ values, usage, listed }) =>
      values.some((value) => listed.hasPartOf(usage === 'handle' && value.kind === 'member' ? value.object : value)),
  ),
  guess(
    'result-listed',
    'Something that is computed from it is listed, and mostly changes when it does.',
    ({ values, listed }) => values.some((value) => listed.hasResultOf(value)),
  ),
  guess(
    'decides-mounting',
    'It also decides whether the component is rendered, so a change mostly mounts a new one.',
    decidesMounting,
  ),
];

function isTool(lead: Lead): boolean {
  const { kind, site, usage, value, values, dataRead } = lead;
  // A provider in sight tells better than a guess.
  const isShared =
    kind === 'store value' ||
    (kind === 'context' && ownProvidersOf(contextReadBy(site as Site<Call>) ?? UNKNOWN).length === 0);
  if (!isShared && !isReceived(lead)) return false;
  const hasMethods =
    usage === 'handle' ||
    (usage === 'data' && values.slice(dataRead ? values.indexOf(dataRead.value) : 0).some(isHandle));
  const isNamedSo = ({ name = '', type }: Received): boolean =>
    STABLE_NAME.test(name) || (usage !== 'data' && SETTER_NAME.test(name)) || BOX_TYPE.test(typeName(type) ?? '');
  return hasMethods || (isShared && usage === 'call') || prefixesOf(value).map(receivedAs).some(isNamedSo);
}

/** What a store holds, and state that never starts out or is set empty, is swapped while the component stays. */
function decidesMounting({ below, kind, site, values }: Lead): boolean {
  if (!below?.use || kind === 'store value') return false;
  const isConstant = (value: Value): boolean => value.kind === 'constant';
  const isEmptied = (state: State): boolean =>
    heldByHook(state).some(isConstant) ||
    writersOf(state, []).some((writer) => isCall(writer.node) && isConstant(argumentOf(writer as Site<Call>, 0)));
  if (kind === 'state' && !isEmptied(site as State)) return false;
  const guards = new Listed(mountConditionsOf(below.use).guards);
  return values.some((value) => guards.covers(value) || guards.hasPartOf(value) || guards.hasResultOf(value));
}
