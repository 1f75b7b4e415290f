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

/** `suspects` are what is found without the model of time: all the findings, and more. */
type Depth = 'suspects' | 'findings';

const knownKinds = perFile(() => new Map<Depth, string[]>());

const kindsIn = (file: SourceFile, project: Project, depth: Depth): string[] =>
  cached(knownKinds(file), depth, () => {
    const judge = (): Judge => new Judge('low', { skipsTime: depth === 'suspects' });
    const findings = project.rules
      .filter((rule) => rule.mentions(file.text, file.settings))
      .flatMap((rule) => findingsOf(rule, file, judge()).map((finding) => kindOfFinding(rule, finding)));
    return [...findings, ...Array<string>(file.faults).fill('syntax')];
  });

/** Checking an edit analyses its file again, so only this much text is checked for one analysis of a file. */
const MAX_CHECKED_TEXT = 3_000_000;

/** What the file has after an edit. Undefined if it does not parse, or another file gets a new finding. */
type Trials = Map<string, string[] | undefined>;

const ledgerOf = perFile((): { checked: number; trials: Trials } => ({ checked: 0, trials: new Map() }));

/**
 * A finding's repairs, best first, each tried alone: the file parses, this finding is gone, and no rule finds anything
 * new, at any confidence.
 */
export function* checkedRepairsOf(rule: Rule, finding: Finding, project: Project): Generator<Repair> {
  const { file } = finding.at;
  const ledger = ledgerOf(file);
  const depths: Depth[] = rule.editsKeepUpdates ? ['suspects', 'findings'] : ['findings'];
  const passes = (repair: Repair, depth: Depth): boolean => {
    // The findings of one callback often share an edit.
    const key = JSON.stringify([depth, repair.edits, repair.elsewhere?.map(({ edits }) => edits)]);
    const after = cached(ledger.trials, key, () => {
      if (depth === depths[0]) ledger.checked += file.text.length;
      return unlessFileError(() => kindsAfter(repair, file, project, depth));
    });
    if (!after) return false;
    return after.length === 0 || isWithout(after, kindsIn(file, project, depth), kindOfFinding(rule, finding));
  };
  for (const repair of ledger.checked < MAX_CHECKED_TEXT ? (finding.repairs?.() ?? []) : [])
    if (repair && depths.some((depth) => passes(repair, depth))) yield repair;
}

/** Undefined if another file that the repair edits would get a new finding. */
function kindsAfter(
  { edits, elsewhere = [] }: Repair,
  { path, text }: SourceFile,
  project: Project,
  depth: Depth,
): string[] | undefined {
  const edited = elsewhere.map((other) => [other.path, applyEdits(other.text, other.edits)] as const);
  const trial = elsewhere.length > 0 ? project.withTexts(new Map(edited)) : project;
  const isHarmless = edited.every(([other, after], index) =>
    isWithout(
      kindsIn(trial.open(other, after).file, trial, depth),
      kindsIn(project.open(other, elsewhere[index]?.text ?? '').file, project, depth),
    ),
  );
  return isHarmless ? kindsIn(trial.open(path, applyEdits(text, edits)).file, trial, depth) : undefined;
}

/** Whether each of `after` has a match of its own in `before`, once `mended` is taken out of that. */
function isWithout(after: string[], before: string[], mended?: string): boolean {
  const left = groupBy(before, (kind) => kind);
  left.get(mended ?? '')?.pop();
  return after.every((kind) => left.get(kind)?.pop() !== undefined);
}
