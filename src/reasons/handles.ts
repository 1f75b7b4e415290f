import { CALLBACK_NAME } from '../libraries/conventions.ts';
import { DATA_METHODS } from '../libraries/language.ts';
import { kindOf, rendererAround } from '../model/react/components.ts';
import { callsWithin } from '../model/values/frame.ts';
import { perFrame } from '../model/values/source-file.ts';
import { argumentOf, prefixesOf, rootOf, valueOf, type Value } from '../model/values/values.ts';
import { lastName, methodOf, receiverOf } from '../syntax/ast.ts';

/** Whether its component calls methods of the value that plain data does not have, as it would of an editor. */
export function isHandle(value: Value): boolean {
  const root = rootOf(value);
  const renderer = 'frame' in root ? rendererAround(root.frame) : undefined;
  return renderer !== undefined && prefixesOf(value).some((prefix) => handlesIn(renderer).has(prefix));
}

const handlesIn = perFrame((frame) => {
  const handles = new Set<Value>();
  for (const call of callsWithin(frame)) {
    const receiver = receiverOf(call.node);
    if (receiver && lastName(receiver) === 'Animated') handles.add(argumentOf(call, 0));
    if (!receiver || DATA_METHODS.has(methodOf(call.node)) || CALLBACK_NAME.test(methodOf(call.node) ?? '')) continue;
    const value = valueOf(receiver, call.frame);
    if (value.kind !== 'parameter' || kindOf(frame) === 'hook') handles.add(value);
  }
  return handles;
});
