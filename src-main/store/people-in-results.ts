// Codes within results and models, which follow a renaming and go with a withdrawal.
import { isRegression, type Evaluation } from '../../src-shared/analysis/evaluation/evaluation.ts';
import type { Known } from '../../src-shared/analysis/evaluation/provenance.ts';
import { isMessage, say, type Words } from '../../src-shared/messages/message.ts';
import { withCodes } from '../../src-shared/study/session/session.ts';
import { sameCode } from './participants.ts';

const NOTE = say`Somebody has withdrawn since. The overall figures still include them, but they are not listed or counted among the people.`;

/** Warnings name sessions, also those that were left out. Null takes the code away. */
function rewarned({ warnings }: Evaluation, code: string, newCode: string | null): Words[] {
  // Format 1 and model files hold plain sentences, in which the code must not stay either.
  const inSentence = new RegExp(`(?<=^|[ (])${code.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')} (?=#\\d)`, 'gi');
  return warnings.map((warning) =>
    isMessage(warning)
      ? withCodes(warning, (one) => (sameCode(one, code) ? newCode : one))
      : warning.replace(inSentence, () => (newCode === null ? '' : `${newCode} `)),
  );
}

/** The codes that somebody has in an evaluation, which may have come from another workspace. */
function codesIn({ madeFrom }: Evaluation, { code, marks }: Known, alsoByVisit: boolean): string[] {
  if (!madeFrom) return [code];
  return madeFrom.sessions.flatMap(({ visit, person, participant }) =>
    participant !== null && [...person, ...(alsoByVisit ? [visit] : [])].some((mark) => marks.includes(mark))
      ? participant
      : [],
  );
}

/** Takes out the code, the person's own score and their points. Figures over everyone cannot be unmixed. */
export function withoutPerson(evaluation: Evaluation, code: string): Evaluation {
  const { participants, madeFrom } = evaluation;
  const warnings = rewarned(evaluation, code, null);
  const kept = (participants as Evaluation['participants'][number][]).filter(
    ({ participant }) => !sameCode(participant, code),
  );
  const isTheirs = (participant: string | null): boolean =>
    participant !== null && sameCode(participant, code);
  if (kept.length === participants.length && !madeFrom?.sessions.some((one) => isTheirs(one.participant)))
    return { ...evaluation, warnings };
  const keptPoints = <Point extends { participant: number }>(points: Point[]): Point[] =>
    points
      .map((point) => ({ ...point, participant: kept.indexOf(participants[point.participant]) }))
      .filter(({ participant }) => participant >= 0);
  return {
    ...evaluation,
    participants: kept,
    ...(isRegression(evaluation)
      ? { scatter: keptPoints(evaluation.scatter) }
      : { embedding: keptPoints(evaluation.embedding) }),
    ...(madeFrom && {
      madeFrom: {
        ...madeFrom,
        sessions: madeFrom.sessions.map((one) =>
          isTheirs(one.participant) ? { ...one, participant: null } : one,
        ),
      },
    }),
    holdsWithdrawn: true,
    warnings: evaluation.holdsWithdrawn ? warnings : [...warnings, NOTE],
  } as Evaluation;
}

/** A namesake in a model from elsewhere stays. */
export function withoutKnown(evaluation: Evaluation, known: Known): Evaluation {
  const rest = { ...evaluation, warnings: rewarned(evaluation, known.code, null) };
  return codesIn(evaluation, known, true).reduce(withoutPerson, rest);
}

/** Without all who have one of the withdrawn `marks`. */
export function withoutMarked(evaluation: Evaluation, marks: readonly string[]): Evaluation {
  return evaluation.madeFrom
    ? codesIn(evaluation, { code: '', marks }, true).reduce(withoutPerson, evaluation)
    : evaluation;
}

export function withNewCode(evaluation: Evaluation, known: Known, newCode: string): Evaluation {
  const { participants, madeFrom } = evaluation;
  const codes = codesIn(evaluation, known, false);
  const renamed = <T extends { participant: string | null }>(one: T): T =>
    codes.some((code) => one.participant !== null && sameCode(one.participant, code))
      ? { ...one, participant: newCode }
      : one;
  return {
    ...evaluation,
    participants: participants.map(renamed),
    ...(madeFrom && { madeFrom: { ...madeFrom, sessions: madeFrom.sessions.map(renamed) } }),
    warnings: rewarned(evaluation, known.code, newCode),
  } as Evaluation;
}
