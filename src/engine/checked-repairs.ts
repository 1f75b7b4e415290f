import { cached, groupBy } from '../collections.ts';
import { applyEdits, type Repair } from '../edits/edits.ts';
import { unlessFileError } from '../errors.ts';
import { perFile, type SourceFile } from '../model/values/source-file.ts';
import { dottedName } from '../syntax/search.ts';
import type { Project } from './project.ts';
import { findingsOf, type Finding, type Rule } from './rule.ts';
import { Judge } from './verdict.ts';

/** Where the finding is does not count, as an edit moves code. */
const kindOfFinding = ({ name }: Rule, { at, detail }: Finding): string =>
  `${name} ${dottedName(at.subject)} ${detail ?? ''}`;

function kindsIn(file: SourceFile, project: Project): string[] {
  const findings = project.rules
    .filter((rule) => rule.mentions(file.text, file.settings))
    .flatMap((rule) => findingsOf(rule, file, new Judge('low')).map((finding) => kindOfFinding(rule, finding)));
  return [...findings, ...Array<string>(file.faults).fill('syntax')];
}

/** Checking an edit analyses its file again, so only this much text is checked for one analysis of a file. */
const MAX_CHECKED_TEXT = 3_000_000;

const ledgerOf = perFile((): { kinds?: string[]; checked: number; verdicts: Map<string, string[] | undefined> } => ({
  checked: 0,
  verdicts: new Map(),
}));

/**
 * A finding's repairs, best first, each tried alone: the file parses, this finding is gone, and no rule finds anything
 * new, at any confidence.
 */
export function* checkedRepairsOf(rule: Rule, finding: Finding, project: Project): Generator<Repair> {
  const { file } = finding.at;
  const ledger = ledgerOf(file);
  for (const repair of ledger.checked < MAX_CHECKED_TEXT ? (finding.repairs?.() ?? []) : []) {
    if (!repair) continue;
    // The findings of one callback often share an edit.
    const after = cached(
      ledger.verdicts,
      JSON.stringify([repair.edits, repair.elsewhere?.map(({ edits }) => edits)]),
      () => {
        ledger.checked += file.text.length;
        return unlessFileError(() => kindsAfter(repair, file, project));
      },
    );
    if (after && isWithout(after, (ledger.kinds ??= kindsIn(file, project)), kindOfFinding(rule, finding)))
      yield repair;
  }
}

/** Undefined if another file that the repair edits would get a new finding. */
function kindsAfter(
  { edits, elsewhere = [] }: Repair,
  { path, text }: SourceFile,
  project: Project,
): string[] | undefined {
  const edited = elsewhere.map((other) => [other.path, applyEdits(other.text, other.edits)] as const);
  const trial = elsewhere.length > 0 ? project.withTexts(new Map(edited)) : project;
  const isHarmless = edited.every(([other, after], index) =>
    isWithout(
      kindsIn(trial.open(other, after).file, trial),
      kindsIn(project.open(other, elsewhere[index]?.text ?? '').file, project),
    ),
  );
  return isHarmless ? kindsIn(trial.open(path, applyEdits(text, edits)).file, trial) : undefined;
}

/** Whether each of `after` has a match of its own in `before`, once `mended` is taken out of that. */
function isWithout(after: string[], before: string[], mended?: string): boolean {
  const left = groupBy(before, (kind) => kind);
  left.get(mended ?? '')?.pop();
  return after.every((kind) => left.get(kind)?.pop() !== undefined);
}
