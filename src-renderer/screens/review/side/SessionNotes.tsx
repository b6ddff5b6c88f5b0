import type { ReactNode } from 'react';
import { DISCLOSURE_TEXTS, disclosureOf } from '../../../../src-shared/study/arithmetic/performance.ts';
import { demographicsOf } from '../../../../src-shared/study/forms.ts';
import { answersTo, type Session } from '../../../../src-shared/study/session.ts';
import { hasConsent, trialsOf } from '../../../../src-shared/study/trials.ts';
import { t } from '../../../i18n.ts';

/** The therapist's notes, and where the signal came from. */
export function SessionNotes({ session }: { session: Session }): ReactNode {
  const { responses, sampleRateHz } = session;
  const named = trialsOf(session).filter((trial) => trial.mostDistressing);
  const disclosure = disclosureOf(session);
  const facts = {
    ...Object.fromEntries(demographicsOf(session).map(({ title, value }) => [title, String(value)])),
    'Most distressing':
      answersTo(responses, 'mostDistressing').note ?? named.map(({ title }) => title).join(', '),
    Debriefing: answersTo(responses, 'debriefing').note,
    Disclosure: disclosure && DISCLOSURE_TEXTS[disclosure],
    Consent: hasConsent(session) ? t('Given') : t('Not on file'),
    Source: session.source,
    Signal: t('{count, plural, one {# channel} other {# channels}} at {sampleRateHz} Hz, {value}', {
      count: session.channels.length,
      sampleRateHz,
      value: session.preprocessed
        ? t('cleaned before import')
        : session.startedAt
          ? 'raw'
          : t('as in its file'),
    }),
  };
  return (
    <section className="stack tight" aria-label={t('Details')}>
      <h2>{t('Details')}</h2>
      <dl className="facts notes">
        {Object.entries(facts).flatMap(([name, text]) =>
          text ? [<dt key={name}>{name}</dt>, <dd key={`${name}:`}>{text}</dd>] : [],
        )}
      </dl>
    </section>
  );
}
