import { quoteCallee } from '../../../src/engine/labels.ts';
import { pathFromHandle } from '../../../src/model/resources/releases.ts';
import { contentsOf, functionsOf } from '../../../src/model/values/origins.ts';
import { calleeOf, isFunctionValue, isNothing, valueOf } from '../../../src/model/values/values.ts';
import type { Leak } from '../leaks.ts';

/** How to release what a helper starts. The helper's result is named only as far as its source shows what that is. */
export function helperAdvice({ started, call }: Leak): string | undefined {
  if (call.node === started.node) return undefined;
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
