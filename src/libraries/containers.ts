import { words } from '../collections.ts';
import { apis } from './table.ts';

// How values get into arrays, sets, maps and promises, and out again.

/** Methods that put their arguments in a collection, each with the place of the first one that it keeps. */
export const INSERTING_METHODS = new Map<string | undefined, number>([
  ['push', 0],
  ['unshift', 0],
  ['add', 0],
  ['set', 1],
]);

/** Methods that return one element. */
export const TAKING_METHODS = words('pop shift at get find');

/** Methods that return some or all of the elements, in another collection. */
export const LISTING_METHODS = words('slice splice filter reverse toReversed concat flat values entries');

/** Methods that make a collection of what their callback returns. */
export const MAPPING_METHODS = words('map flatMap');

/** Members that tell about a collection or empty it, and hand out no element. */
export const BOOKKEEPING_MEMBERS = words('length size has includes indexOf delete clear keys');

/** Functions that return the elements or the fields of their first argument, in another collection. */
export const LISTING_CALLS = apis('global:{Array.from,Set,Object.values,Object.entries}');

/** Functions that return a promise of what all the promises in a list resolve to. */
export const AWAITING_CALLS = apis('global:Promise.all');

/** Methods of a promise that pass a fulfilled value on unchanged. */
export const PASSING_METHODS = words('catch finally');

/** Functions that return one function, which calls all that they were given. */
export const COMBINING_CALLS = apis('pragmatic-dnd:combine', 'lexical:mergeRegister');

/** Functions that return one field of the object that they are given. */
export const SELECTING_CALLS = apis('react-native:Platform.select');
