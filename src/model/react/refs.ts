import { attributeOf, type Call } from '../../syntax/ast.ts';
import { roleOf } from '../values/api.ts';
import { framesWithin, type Site } from '../values/frame.ts';
import { originsOf } from '../values/origins.ts';
import { perFrame } from '../values/source-file.ts';
import { isCallValue, valueOf, type Expression, type Value } from '../values/values.ts';

export const isRefHook = (value: Value): value is Expression<Call> => isCallValue(value) && roleOf(value) === 'ref';

/** The `ref` attributes in a function, by the ref that they attach. */
export const attachmentsIn = perFrame((owner) => {
  const attachments = new Map<Value, Site>();
  for (const frame of framesWithin(owner)) {
    for (const element of frame.unit.elements) {
      const node = attributeOf(element, 'ref');
      if (!node?.value) continue;
      for (const ref of originsOf(valueOf(node.value, frame))) attachments.set(ref, { node, frame });
    }
  }
  return attachments;
});
