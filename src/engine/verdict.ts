import type { Certain } from '../model/time/answers.ts';
import type { Site } from '../model/values/frame.ts';
import type { Confidence } from '../project/settings.ts';

// A rule lists its reasons as data, and a judge applies them to each candidate:
//
//   1. A proof rules the candidate out. Code that the model cannot follow is not checked, and gives no finding either.
//   2. Else a guess makes it `low`, unless it has a plain form, which keeps it at `medium`.
//   3. Else the first evidence that applies ranks it, so a rule lists its evidence from high to low.
//
// For `setInterval(() => send(count))` under `[count]`, the proof "listed" applies. Under `[]` no proof or guess does,
// and a click that sets `count` is the evidence "happens", which makes it `high`.

/** What a rule concludes about a candidate, and why. */
export interface Verdict {
  id: string;
  basis: 'proof' | 'not followed' | 'guess' | 'plain form' | 'evidence';
  level: Confidence | 'ruled out' | 'not checked';
  sentence: string;
}

export interface Reason<Candidate> extends Verdict {
  test: (candidate: Candidate) => unknown;
}

/** The verdict of a candidate that is reported. */
export type Ranking = Verdict & { level: Confidence };

const reasonOf =
  (basis: Verdict['basis'], level: Verdict['level']) =>
  <Candidate>(id: string, sentence: string, test: Reason<Candidate>['test'] = () => true): Reason<Candidate> => ({
    id,
    basis,
    level,
    sentence,
    test,
  });

/** A proof takes a certain answer. A truthy value will not do, nor will an answer that may be `unknown`. */
export const proof = <Candidate>(
  id: string,
  sentence: string,
  ask: (candidate: Candidate) => Certain,
): Reason<Candidate> =>
  reasonOf('proof', 'ruled out')(id, sentence, (candidate: Candidate) => ask(candidate) === 'yes');

export const notFollowed = reasonOf('not followed', 'not checked');
export const guess = reasonOf('guess', 'low');
export const plainForm = reasonOf('plain form', 'medium');
export const high = reasonOf('evidence', 'high');
export const medium = reasonOf('evidence', 'medium');
export const low = reasonOf('evidence', 'low');

const RANKS = { 'ruled out': 0, 'not checked': 0.5, low: 1, medium: 2, high: 3 };

export const rankOf = (level: Verdict['level']): number => RANKS[level];

const isDoubt = ({ basis }: Verdict): boolean => basis !== 'plain form' && basis !== 'evidence';

export interface Hearing {
  /** Hears every verdict, also those that are not reported. */
  onVerdict?: (site: Site, verdict: Verdict) => void;
  /** Whether a guess that applies may count. It is how a guess is switched off to measure its worth. */
  admits?: (reason: Verdict) => boolean;
  /** Leaves the model of time unasked. That is several times as fast, and finds all that asking would, and more. */
  skipsTime?: boolean;
}

export class Judge {
  constructor(
    /** Candidates below it are dropped, at the first reason that shows them to be. */
    readonly threshold: Confidence,
    private readonly hearing: Hearing = {},
  ) {}

  /** Whether anyone hears why a candidate is ruled out. If not, a rule need not look for those that plainly would be. */
  get explains(): boolean {
    return this.hearing.onVerdict !== undefined;
  }

  get skipsTime(): boolean {
    return this.hearing.skipsTime === true;
  }

  /** The verdict on a candidate, if it is to be reported. */
  verdictOn<Candidate>(site: Site, reasons: Reason<Candidate>[], candidate: NoInfer<Candidate>): Ranking | undefined {
    return this.bestOf(reasons, [candidate], () => site)?.verdict;
  }

  /** Of several candidates for one finding, the first with the best verdict, if that is to be reported. Once one is
   * `medium`, only `patience` more are tried. */
  bestOf<Candidate>(
    reasons: Reason<NoInfer<Candidate>>[],
    candidates: Iterable<Candidate>,
    siteOf: (candidate: Candidate) => Site,
    patience = 2,
  ): { candidate: Candidate; verdict: Ranking } | undefined {
    let best: { candidate: Candidate; verdict: Verdict } | undefined;
    for (const candidate of candidates) {
      const verdict = this.weigh(reasons, candidate);
      if (!best || rankOf(verdict.level) > rankOf(best.verdict.level)) best = { candidate, verdict };
      if (verdict.level === 'high' || (best.verdict.level === 'medium' && patience-- <= 0)) break;
    }
    if (best) this.hearing.onVerdict?.(siteOf(best.candidate), best.verdict);
    const isReported = best && rankOf(best.verdict.level) >= rankOf(this.threshold);
    return isReported ? (best as { candidate: Candidate; verdict: Ranking }) : undefined;
  }

  /** The proof that applies, or else the first guess. Cheap reasons that are listed first spare the others. */
  doubtAbout<Candidate>(
    reasons: Reason<Candidate>[],
    candidate: Candidate,
    needsProof = this.threshold === 'low',
  ): Verdict | undefined {
    let guessed: Verdict | undefined;
    for (const reason of reasons) {
      if (!isDoubt(reason) || (guessed && reason.basis === 'guess') || !reason.test(candidate)) continue;
      if (reason.basis !== 'guess') return reason;
      if (this.hearing.admits?.(reason) === false) continue;
      if (!needsProof) return reason;
      guessed = reason;
    }
    return guessed;
  }

  private weigh<Candidate>(reasons: Reason<Candidate>[], candidate: Candidate): Verdict {
    const plain = reasons.find(({ basis, test }) => basis === 'plain form' && test(candidate));
    const doubt = this.doubtAbout(reasons, candidate, plain !== undefined || this.threshold === 'low');
    if (doubt) return (doubt.basis === 'guess' && plain) || doubt;
    const evidence = reasons.find(({ basis, test }) => basis === 'evidence' && test(candidate));
    const verdict = plain && evidence?.level !== 'high' ? plain : evidence;
    if (!verdict) throw new Error('no reason applies to a candidate');
    return verdict;
  }
}

/** Makes reasons about a part of a candidate into reasons about the whole. */
export const about = <Candidate, Part>(
  partOf: (candidate: Candidate) => Part,
  reasons: Reason<Part>[],
): Reason<Candidate>[] => reasons.map((reason) => ({ ...reason, test: (candidate) => reason.test(partOf(candidate)) }));
