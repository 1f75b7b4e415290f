import { CALLBACK_NAME } from '../../libraries/conventions.ts';
import { DATA_METHODS } from '../../libraries/language.ts';
import { lastName, methodOf, receiverOf } from '../../syntax/ast.ts';
import { kindOf, rendererAround } from '../react/components.ts';
import { callsWithin, type Frame } from '../values/frame.ts';
import { perFrame } from '../values/source-file.ts';
import { argumentOf, prefixesOf, valueOf, type Value } from '../values/values.ts';

/** An object whose methods are called (an editor, a client) is rarely replaced, and is read at the time of use. */
export function isHandle(value: Value, frame: Frame): boolean {
  const renderer = rendererAround(frame);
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
