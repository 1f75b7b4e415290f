import { stateSetAt } from '../react/state.ts';
import { callsWhere } from './runs.ts';

/** The calls that set state in some runs. */
export const setterCallsOf = callsWhere((call) => stateSetAt(call));
