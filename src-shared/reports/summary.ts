// One session for a reader. The window and the PDF both draw from this, so they cannot disagree.
import type { PartEstimates } from '../analysis/measures/estimates.ts';
import type { Measures } from '../analysis/measures/measures.ts';
import { QUALITY_METHOD } from '../analysis/measures/quality.ts';
import { clause, countOf, joined, listed, say, styled, term, type Words } from '../messages/message.ts';
import { sum } from '../numbers.ts';
import { joinedSpans, type Span } from '../signal/signal.ts';
import { stepsOf } from '../study/protocol/protocol.ts';
import type { HistoryEntry } from '../study/review/review.ts';
import { DISCLOSURE_CAUTION, DISCLOSURE_TEXTS, disclosureOf } from '../study/run/arithmetic/performance.ts';
import { formsOf, trialFormsOf } from '../study/session/forms.ts';
import { answersTo, badSpansOf, durationSecOf, type Session } from '../study/session/session.ts';
import { trialsOf } from '../study/session/trials.ts';
import type { Bands } from '../study/variables/labels.ts';
import { clockTime, percent } from '../text.ts';
import { demographicsSections, planeSections, questionnaireSections, trialColumns } from './answers.ts';
import { blockColumns } from './arithmetic.ts';
import { bodyColumnsOf, heartFacts } from './body.ts';
import { breathingSections } from './breathing.ts';
import { changeSections, correctionsOf, reasonFor } from './changes.ts';
import { courseSections } from './course.ts';
import { estimateSection } from './estimate.ts';
import { exposureSections } from './exposure.ts';
import type { Section, Summary } from './sections.ts';
import { partsSection, spectrumSections } from './signal.ts';

export interface SummaryInput {
  session: Session;
  /** Any sessions, among which the participant's other visits are found. */
  sessions: readonly Session[];
  history: readonly HistoryEntry[];
  bands: Bands;
  measures: Measures;
  estimates?: PartEstimates | null;
}

/** A channel that fails this often is worth marking bad. */
const POOR_CHANNEL_SHARE = 0.25;

function cautionsOf({ session, history }: SummaryInput): Words[] {
  const reason = reasonFor(history, (edit) => edit.kind === 'state' && edit.after === 'excluded');
  const onPaper = [...formsOf(session), ...trialFormsOf(session)].flatMap(({ form, title }) =>
    session.review.paperForms?.includes(form) ? term(title) : [],
  );
  return [
    session.dataKind === 'simulated' && say`This session is simulated. It says nothing about a real person.`,
    session.dataKind === 'replayed' &&
      say`This signal was replayed from a file. It is not this participant’s EEG.`,
    session.review.state === 'excluded' &&
      say`This session was excluded in review.${reason && say` Reason: ${reason}`}`,
    session.status === 'stopped' && say`This session was stopped before its end.`,
    session.status === 'interrupted' && say`This session was interrupted before its end.`,
    disclosureOf(session) === 'owed' && DISCLOSURE_CAUTION,
    onPaper.length > 0 && say`Entered later from paper: ${listed(onPaper)}.`,
  ].filter((text) => text !== false);
}

function factsSection({ session, history, measures: { quality } }: SummaryInput): Section {
  const { sampleRateHz, startedAt, review } = session;
  const coveredSec = (spans: Span[]): Words => {
    const covered = sum(joinedSpans(spans).map((span) => span.sampleCount));
    return say`${Number((covered / sampleRateHz).toFixed(2))} s`;
  };
  const disclosure = disclosureOf(session);
  const decided = history.findLast(({ edits }) => edits.some(({ kind }) => kind === 'state'));
  const stamp = decided ? say` (${decided.operator}, ${styled('time', decided.at)})` : '';
  const poor = Object.entries(quality.failedSec)
    .filter(([, sec]) => sec > POOR_CHANNEL_SHARE * quality.totalSec)
    .sort(([, a], [, b]) => b - a)
    .map(([name, sec]) => `${name} (${percent(sec / quality.totalSec, 0)})`);
  const spans = (all: Span[]): Words =>
    all.length > 0 ? say`${all.length} (${coveredSec(all)})` : say`None`;
  return {
    kind: 'facts',
    title: say`Session`,
    facts: [
      [say`Date`, startedAt ? styled('time', startedAt) : say`Not given by the source`],
      ...(session.visitName ? [[say`Visit`, session.visitName] as [Words, Words]] : []),
      [say`Protocol`, term(session.protocol.title)],
      [say`Headset or source`, term(session.source)],
      [
        say`Signal`,
        session.channels.length === 0
          ? say`No EEG`
          : say`${countOf(session.channels.length, 'channel')} at ${sampleRateHz} Hz${session.preprocessed ? clause`, cleaned before import` : clause``}`,
      ],
      ...heartFacts(session),
      [
        say`Review`,
        review.state === 'recorded'
          ? say`Not reviewed yet`
          : joined([styled('capital', term(review.state)), stamp], ''),
      ],
      ...(disclosure ? [[say`Disclosure`, DISCLOSURE_TEXTS[disclosure]] as [Words, Words]] : []),
      ...((session.channels.length === 0
        ? [[say`Length`, clockTime(durationSecOf(session))]]
        : [
            [
              say`Usable signal`,
              say`${percent(quality.share ?? 0, 0)} of ${clockTime(durationSecOf(session))}`,
            ],
            [say`Gaps`, spans(joinedSpans(session.gaps))],
            [say`Bad spans`, spans(badSpansOf(session))],
            [say`Bad channels`, listed(review.badChannels) || say`None`],
            [say`Often failing channels`, listed(poor, 4) || say`None`],
          ]) as [Words, Words][]),
    ],
    notes: [
      ...(session.channels.length > 0 ? [QUALITY_METHOD] : []),
      ...(poor.length > 0
        ? [say`Marking a failing channel bad frees the seconds that it alone spoils.`]
        : []),
    ],
  };
}

function noteSections(session: Session): Section[] {
  const trials = trialsOf(session);
  const chosen = trials.flatMap(({ mostDistressing, title }) => (mostDistressing ? term(title) : []));
  const written = stepsOf(session.protocol).flatMap((step): Section | [] => {
    if (step.kind !== 'note' && step.kind !== 'situation-choice') return [];
    const { note } = answersTo(
      session.responses,
      step.form,
      step.trial,
      trials.find(({ trial }) => trial === step.trial)?.attempt,
    );
    const text = note === undefined ? joined(step.kind === 'note' ? [] : chosen, ', ') : String(note).trim();
    return text
      ? {
          kind: 'text',
          title: step.trial === null ? term(step.title) : say`Situation ${step.trial}: ${term(step.title)}`,
          text,
          isOwnWords: note !== undefined,
        }
      : [];
  });
  const note = session.review.note.trim();
  return note
    ? [...written, { kind: 'text', title: say`Reviewer’s note`, text: note, isReviewNote: true }]
    : written;
}

export function summaryOf(given: SummaryInput): Summary {
  const input = { ...given, history: given.history.filter(({ isSetAside }) => !isSetAside) };
  const { session, sessions, history, bands, measures, estimates } = input;
  const corrections = correctionsOf(history);
  return {
    participant: session.participant,
    sessionId: session.id,
    dataKind: session.dataKind,
    cautions: cautionsOf(input),
    sections: [
      factsSection(input),
      ...demographicsSections(session),
      partsSection(session, measures, [
        ...trialColumns(session, corrections, bands),
        ...blockColumns(session),
        ...bodyColumnsOf(session),
      ]),
      ...exposureSections(session, sessions),
      ...breathingSections(session),
      ...questionnaireSections(session, corrections, bands),
      ...spectrumSections(session, measures),
      ...planeSections(session),
      ...(estimates ? [estimateSection(session, measures, estimates)] : []),
      ...courseSections(session, sessions, bands),
      ...changeSections(session, history),
      ...noteSections(session),
    ],
  };
}
