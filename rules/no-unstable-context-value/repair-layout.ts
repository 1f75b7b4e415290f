import { depsText } from '../../src/edits/dependencies.ts';
import { hasLineBreak, styleOf } from '../../src/edits/style.ts';
import { SourceFile } from '../../src/model/values/source-file.ts';

/** What a line leaves for the call, after the indentation and `const name =`. */
const CALL_WIDTH = 90;

/** The call of a memo hook, broken into lines where it would be too long for one. */
export function memoText(hook: string, callback: string, deps: string[], indent: string, file: SourceFile): string {
  const { eol, indentUnit } = styleOf(file);
  const list = depsText(deps);
  const whole = `${hook}(${callback}, ${list})`;
  const inner = eol + indent + indentUnit;
  if (!hasLineBreak(callback))
    return whole.length <= CALL_WIDTH ? whole : `${hook}(${inner}${callback},${inner}${list},${eol}${indent})`;
  if (list.length <= CALL_WIDTH) return whole;
  return `${hook}(${callback}, [${list
    .slice(1, -1)
    .split(', ')
    .map((dep) => `${inner}${dep},`)
    .join('')}${eol}${indent}])`;
}
