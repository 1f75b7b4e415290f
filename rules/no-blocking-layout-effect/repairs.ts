import { repair, type Repair } from '../../src/edits/edits.ts';
import { swapCallee } from '../../src/edits/react-imports.ts';
import type { Effect } from '../../src/model/react/effects.ts';
import { calleeApi } from '../../src/model/values/api.ts';

export function passiveEffectRepair({ call }: Effect): Repair | undefined {
  return calleeApi(call) === 'react:useLayoutEffect'
    ? repair('Use `useEffect`', [swapCallee(call, 'useEffect')])
    : undefined;
}
