import type { ReactNode } from 'react';
import { answersTo, type Session } from '../../../../src-shared/study/session.ts';
import { hasConsent, trialsOf } from '../../../../src-shared/study/trials.ts';
import { clockTime, countOf } from '../../../../src-shared/text.ts';

/** Markers, notes, and where the signal came from. */
export function SessionNotes({
  session,
  onMove,
}: {
  session: Session;
  onMove(startSample: number): void;
}): ReactNode {
  const { responses, annotations, sampleRateHz } = session;
  const named = trialsOf(session).filter((trial) => trial.mostDistressing);
  const facts = {
    'Most distressing':
      answersTo(responses, 'mostDistressing').note ?? named.map(({ title }) => title).join(', '),
    Debriefing: answersTo(responses, 'debriefing').note,
    Consent: hasConsent(session) ? 'Given' : 'Not on file',
    Source: session.source,
    Signal: `${countOf(session.channels.length, 'channel')} at ${sampleRateHz} Hz, ${session.preprocessed ? 'cleaned before import' : session.startedAt ? 'raw' : 'as in its file'}`,
  };
  return (
    <>
      {annotations.length > 0 && (
        <section className="stack tight" aria-label="Markers">
          <h2>Markers</h2>
          {annotations.map(({ startSample, text, kind }, index) => (
            <button
              key={index}
              type="button"
              className="row plain"
              onClick={() => onMove(startSample - sampleRateHz)}
            >
              <span className="figures muted">{clockTime(startSample / sampleRateHz)}</span>
              <span className={kind === 'event' ? 'clip muted' : 'clip'}>{text}</span>
            </button>
          ))}
        </section>
      )}
      <section className="stack tight" aria-label="Details">
        <h2>Details</h2>
        <dl className="facts notes">
          {Object.entries(facts).flatMap(([name, text]) =>
            text ? [<dt key={name}>{name}</dt>, <dd key={`${name}:`}>{text}</dd>] : [],
          )}
        </dl>
      </section>
    </>
  );
}
