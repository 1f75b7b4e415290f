import { load } from '../../lazy-modules.ts';
import { relativePath } from '../../paths.ts';
import type { FileResult } from '../results.ts';
import { printable } from '../terminal.ts';

/** The edits of a run as a patch for `git apply`, each file in its own encoding where git can read that. */
export function patchOf(results: FileResult[], cwd: string, forTerminal: boolean): Buffer {
  const parts = results.flatMap(({ filePath, fixed }) => {
    if (!fixed) return [];
    const { encoding, text } = fixed.original;
    const mark = encoding === 'utf8-bom' ? '\uFEFF' : '';
    const name = relativePath(cwd, filePath);
    const { hunks } = load('diff').structuredPatch('', '', mark + text, mark + fixed.text, '', '', { context: 3 });
    const body = hunks.flatMap((hunk) => [
      `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
      ...hunk.lines,
    ]);
    const header = `--- ${patchName(`a/${name}`)}\n+++ ${patchName(`b/${name}`)}\n`;
    if (forTerminal)
      return Buffer.from(
        header + body.map((line) => `${printable(line.replaceAll('\t', '  ').replace(/\r$/, ''))}\n`).join(''),
      );
    return [Buffer.from(header), Buffer.from(`${body.join('\n')}\n`, encoding === 'latin1' ? 'latin1' : 'utf8')];
  });
  return Buffer.concat(parts);
}

/** Git quotes an unusual name, and writes its bytes in octal. */
function patchName(name: string): string {
  if (printable(name) === name && !/["\\]/.test(name)) return name;
  return `"${name.replace(/[^ !#-[\]-~]/gu, (character) => Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''))}"`;
}
