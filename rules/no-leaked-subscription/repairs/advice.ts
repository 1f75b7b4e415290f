import { quoteCallee } from '../../../src/engine/labels.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import type { Started } from '../../../src/model/resources/started.ts';
import type { Site } from '../../../src/model/values/frame.ts';
import { contentsOf, functionsOf } from '../../../src/model/values/origins.ts';
import { calleeOf, isFunctionValue, isNothing, valueOf } from '../../../src/model/values/values.ts';
import type { Call } from '../../../src/syntax/ast.ts';
import { shownApiOf } from './releases.ts';

/** Names only a way of releasing that is shown to exist. `call` is the subscribing call, or that of a helper around it. */
export function releaseAdvice(started: Started, call: Site<Call>): string {
  if (call.node !== started.node) return helperAdvice(started, call);
  const api = started.api.returns === 'unknown' ? shownApiOf(started) : started.api;
  if (api?.returns === 'function') return `calls the function that \`${quoteCallee(call)}\` returns`;
  if (api?.returns === 'object') return `calls \`${api.handlePath ?? ''}.${api.release}()\` on the result`;
  if (api?.returns === 'id') return `passes the result to \`${api.release}\``;
  return api?.remover
    ? `calls \`${api.remover}\`${started.listener && api.noun === 'listener' ? ' with the same function' : ''}`
    : 'removes it';
}

/** How to release what a helper starts. The helper's result is named only as far as its source shows what that is. */
function helperAdvice(started: Started, call: Site<Call>): string {
  const helper = `\`${quoteCallee(call)}\``;
  const results = contentsOf(valueOf(call.node, call.frame)).filter((result) => !isNothing(result));
  const isAsync = functionsOf(calleeOf(call)).some(({ node }) => node.async) || started.api.promised;
  const isHandle = results.length > 0 && results.every((result) => pathFromHandle(result, started) === '');
  const isCallable = results.length > 0 && results.every(isFunctionValue);
  const { returns, release, handlePath = '' } = started.api;
  if (isAsync) return `undoes ${helper}`;
  if (isCallable || (isHandle && returns === 'function')) return `calls the function that ${helper} returns`;
  if (isHandle && returns === 'object') return `calls \`${handlePath}.${release}()\` on the result`;
  return isHandle && returns === 'id' ? `passes the result to \`${release}\`` : `undoes ${helper}`;
}
