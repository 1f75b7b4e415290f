import { cached } from '../collections.ts';
import { applyEdits, type Repair } from '../edits/edits.ts';
import { unlessFileError } from '../errors.ts';
import { perFile, type SourceFile } from '../model/values/source-file.ts';
import { dottedName } from '../syntax/search.ts';
import type { Project } from './project.ts';
import { allFindingsOf, type Finding, type Rule } from './rule.ts';

/** Where the finding is does not count, as an edit moves code. */
const kindOfFinding = ({ name }: Rule, { at, detail }: Finding): string =>
  `${name} ${dottedName(at.subject)} ${detail ?? ''}`;

function kindsIn(file: SourceFile, project: Project): string[] {
  return project.rules
    .filter((rule) => rule.mentions(file.text, file.settings))
    .flatMap((rule) => allFindingsOf(rule, file).map((finding) => kindOfFinding(rule, finding)));
}

/** Checking an edit analyses its file again, so only this much text is checked for one analysis of a file. */
const MAX_CHECKED_TEXT = 3_000_000;

const ledgerOf = perFile((): { kinds?: string[]; checked: number; verdicts: Map<string, string[] | undefined> } => ({
  checked: 0,
  verdicts: new Map(),
}));

/**
 * A finding's repairs, best first, each tried alone: the file parses, this finding is gone, and no rule finds anything
 * new, latent or not.
 */
export function* checkedRepairsOf(rule: Rule, finding: Finding, project: Project): Generator<Repair> {
  const { file } = finding.at;
  const ledger = ledgerOf(file);
  for (const repair of ledger.checked < MAX_CHECKED_TEXT ? (finding.repairs?.() ?? []) : []) {
    if (!repair) continue;
    // The findings of one callback often share an edit.
    const after = cached(ledger.verdicts, JSON.stringify(repair.edits), () => {
      ledger.checked += file.text.length;
      return unlessFileError(() => kindsIn(project.open(file.path, applyEdits(file.text, repair.edits)).file, project));
    });
    const others = [...(ledger.kinds ??= kindsIn(file, project))];
    const own = others.indexOf(kindOfFinding(rule, finding));
    if (own >= 0) others.splice(own, 1);
    if (after?.every((kind) => others.includes(kind) && others.splice(others.indexOf(kind), 1))) yield repair;
  }
}
