import { guess, proof, type Reason } from '../engine/verdict.ts';
import { BOX_TYPE, SETTER_NAME, STABLE_NAME } from '../libraries/conventions.ts';
import { CHANGES_SINCE } from '../libraries/hooks.ts';
import { familyOf } from '../libraries/packages.ts';
import { sourceOf } from '../model/change/sources.ts';
import type { Lead } from '../model/change/triggers.ts';
import { contextReadBy, ownProvidersOf } from '../model/react/providers.ts';
import { isProps } from '../model/react/reads.ts';
import { fact } from '../model/time/answers.ts';
import { calleeApi } from '../model/values/api.ts';
import type { Site } from '../model/values/frame.ts';
import { receivedAs, type Received } from '../model/values/parameters.ts';
import { UNKNOWN, argumentsOf, prefixesOf, type Value } from '../model/values/values.ts';
import { isAtLeast } from '../project/versions.ts';
import { typeName } from '../syntax/annotations.ts';
import { isCall, type Call } from '../syntax/ast.ts';
import { isHandle } from './handles.ts';

// What speaks against a source, before anything is looked up for it.

export const isReceived = ({ kind }: Lead): boolean => kind === 'prop' || kind === 'parameter';

export const LEAD_REASONS: Reason<Lead>[] = [
  proof(
    'old-copy-works',
    "In this version of its library, an old copy of the hook's result works like a new one.",
    (lead) => {
      const since =
        lead.kind === 'hook result' &&
        isCall(lead.site.node) &&
        !argumentsOf(lead.site as Site<Call>).some((given) => sourceOf(given, 'data')) &&
        CHANGES_SINCE.get(calleeApi(lead.site as Site<Call>));
      return fact(!!since && !isAtLeast(lead.site.frame.file.environment.versionOf(since.package), since.version));
    },
  ),
  guess(
    'tool',
    'It is used like a client, an editor, a setter or an action, and an old one of those mostly works like a new one.',
    isTool,
  ),
];

export const LISTING_REASONS: Reason<Lead>[] = [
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
  const isRef =
    isReceived(lead) &&
    prefixesOf(value).some((part) => part.kind === 'member' && isContentOfBox(part.key, lead) && !isProps(part.object));
  return hasMethods || isRef || (isShared && usage === 'call') || prefixesOf(value).map(receivedAs).some(isNamedSo);
}

/** A ref's `current`, or the `value` of what is then mostly one of Reanimated's shared values. */
const isContentOfBox = (key: string | Value, { site }: Lead): boolean =>
  key === 'current' ||
  (key === 'value' &&
    site.frame.file.program.body.some(
      (statement) => statement.type === 'ImportDeclaration' && familyOf(statement.source.value) === 'reanimated',
    ));

export const isTranslator = ({ site }: Lead): boolean =>
  isCall(site.node) && CHANGES_SINCE.has(calleeApi(site as Site<Call>));
