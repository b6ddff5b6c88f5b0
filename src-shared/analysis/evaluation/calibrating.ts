// Which seconds of a data set are each person's reference. They are taken out of what is learned from and scored.
import { UserError } from '../../errors.ts';
import { countOf, listed, say, type Words } from '../../messages/message.ts';
import { continuousParts, endOf, type Span } from '../../signal/signal.ts';
import { inTimeOrder, sessionName, type Session } from '../../study/session/session.ts';
import { calibrationFor, conditionIn, type Calibration } from '../extraction/reference.ts';
import type { DataSet } from './data-set.ts';

type Entry = DataSet['sessions'][number];
export type Calibrated = Entry & { reference?: { source: Session; span: Span } };

export function withReferences(
  { sessions, others = [], selection }: DataSet,
  calibration: Calibration,
  epochSec: number,
): { sessions: Calibrated[]; warnings: Words[] } {
  const { seconds } = calibration;
  if (seconds < epochSec)
    throw new UserError(
      say`A calibration of ${seconds} s holds no epoch of ${epochSec} s. Calibrate for longer, or use shorter epochs.`,
    );
  const byPerson = Map.groupBy(
    [...sessions.map(({ session }) => session), ...others].sort(inTimeOrder),
    ({ participant }) => participant,
  );
  const shared = new Map<number, Set<string>>();
  const all = sessions.map(({ session, segments }): Calibrated => {
    const reference = calibrationFor(session, byPerson.get(session.participant)!, calibration) ?? undefined;
    if (reference?.source !== session) return { session, segments, reference };
    const { span } = reference;
    for (const { label, ...own } of segments)
      if (own.startSample < endOf(span) && endOf(own) > span.startSample)
        shared.set(label, (shared.get(label) ?? new Set<string>()).add(session.participant));
    return {
      session,
      reference,
      segments: segments.flatMap((segment) =>
        continuousParts(segment, [span]).map((part) => ({ ...segment, ...part })),
      ),
    };
  });
  const lacking = all.filter(({ reference }) => !reference).map(({ session }) => sessionName(session));
  const condition = conditionIn(calibration);
  if (lacking.length === all.length)
    throw new UserError(
      say`No session has ${seconds} s of a baseline or of the condition "${condition}" to calibrate on.`,
    );
  return {
    sessions: all.filter(({ reference }) => reference),
    warnings: [
      ...(lacking.length > 0
        ? [
            say`Left out ${countOf(lacking.length, 'session')} without ${seconds} s of a baseline or of "${condition}": ${listed(lacking)}.`,
          ]
        : []),
      ...(selection.levels > 0 ? [...shared] : []).map(
        ([label, people]) =>
          say`For ${countOf(people.size, 'participant')}, the reference and the class "${selection.classes[label]}" come from the same recording. Whatever else differs between recordings then helps the model, so expect less within one visit.`,
      ),
    ],
  };
}
