import type { Wait } from '../tasks/actions.ts';
import type { Evaluation, Known } from '../terms/evaluation.ts';
import { idOf } from '../terms/terms.ts';
import type { Player } from './scene.ts';

/** A batch that is waiting to run. */
export interface Waiting {
  /** Whether several runs wait there. */
  isMany: boolean;
  /** Whether what started it is known to run. */
  isSure: boolean;
  /** The values of the render that the waiting code belongs to. */
  remembered: ReadonlyMap<string, Known>;
}

/** How things stand between two batches. */
export interface World {
  values: ReadonlyMap<string, Known>;
  waiting: ReadonlyMap<Wait, Waiting>;
  /** Whether the subscription that holds the copy has been released. */
  isEnded: boolean;
  /** The routines that ran on the way here. They do not tell two worlds apart. */
  past: ReadonlySet<Player>;
}

/** A counter is followed up to this number, an object to this depth, and this many of its fields. */
const MAX_COUNT = 3;
const MAX_DEPTH = 2;
const MAX_FIELDS = 8;

/** Forgets all of a value but its constants and whether it is truthy, so that there are only so many worlds. */
export function shapeOf(given: Known, id: string, evaluation: Evaluation, depth = 0): Known {
  const value = evaluation.settled(given);
  const symbol: Known = { kind: 'symbol', id, isTruthy: evaluation.truthSoFar(value) };
  if (value.kind === 'symbol') return symbol;
  if (value.kind === 'constant') {
    const isSmall =
      typeof value.constant === 'boolean' ||
      (Number.isInteger(value.constant) && Math.abs(value.constant as number) <= MAX_COUNT);
    return value.isComputed && !isSmall ? symbol : value;
  }
  if (value.moment === 'module') return value;
  if (depth >= MAX_DEPTH) return symbol;
  const fields = [...value.fields]
    .slice(-MAX_FIELDS)
    .map(([key, known]): [string, Known] => [key, shapeOf(known, `${id}.${key}`, evaluation, depth + 1)]);
  const rest: Known | undefined =
    value.rest || value.fields.size > MAX_FIELDS ? { kind: 'symbol', id: `${id}...` } : undefined;
  return { kind: 'object', id, fields: new Map(fields), rest, moment: 'render' };
}

function keyOfShape(value: Known): string {
  if (value.kind !== 'object') return value.kind === 'symbol' ? `?${value.isTruthy ? '!' : ''}` : value.id;
  return `${value.id}{${[...value.fields]
    .map(([key, known]) => `${key}:${keyOfShape(known)}`)
    .sort()
    .join()}${value.rest ? '...' : ''}}`;
}

export const keyOfWorld = ({ values, waiting, isEnded }: World): string =>
  [
    ...[...values.values()].map(keyOfShape),
    ...[...waiting]
      .map(([wait, { isMany, isSure, remembered }]) =>
        [idOf(wait), isMany, isSure, ...[...remembered.values()].map(keyOfShape)].join(),
      )
      .sort(),
    isEnded,
  ].join();
