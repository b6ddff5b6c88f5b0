import { Fragment, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { stepsOf } from '../../../../src-shared/study/protocol/protocol.ts';
import { DISCLOSURE_TEXTS, disclosureOf } from '../../../../src-shared/study/run/arithmetic/performance.ts';
import { demographicsOf } from '../../../../src-shared/study/session/forms.ts';
import { answersTo, type Session } from '../../../../src-shared/study/session/session.ts';
import { hasConsent, trialsOf } from '../../../../src-shared/study/session/trials.ts';
import { t } from '../../../i18n.ts';

type Fact = [name: string, text: string | number | null | undefined];

/** The therapist's notes, and where the signal came from. */
export function SessionNotes({ session }: { session: Session }): ReactNode {
  const { responses, sampleRateHz } = session;
  const trials = trialsOf(session);
  const chosen = trials.filter((trial) => trial.mostDistressing);
  const notes = stepsOf(session.protocol)
    .filter((step) => step.kind === 'note')
    .map(({ title, form, trial }): Fact => [
      trial === null ? t(term(title)) : `${t(term(title))} ${trial}`,
      answersTo(responses, form, trial, trials.find((one) => one.trial === trial)?.attempt).note,
    ]);
  const disclosure = disclosureOf(session);
  const signal = { count: session.channels.length, sampleRateHz };
  const facts: Fact[] = [
    ...demographicsOf(session).map(({ title, value }): Fact => [t(title), String(value)]),
    [
      t('Most distressing'),
      answersTo(responses, 'mostDistressing').note ?? chosen.map(({ title }) => t(term(title))).join(', '),
    ],
    ...notes,
    [t('Disclosure'), disclosure && t(DISCLOSURE_TEXTS[disclosure])],
    [t('Consent'), hasConsent(session) ? t('Given [consent]') : t('Not on file')],
    [t('Source'), t(term(session.source))],
    [
      t('Signal'),
      session.channels.length === 0
        ? t('No EEG')
        : session.preprocessed
          ? t(
              '{count, plural, one {# channel} other {# channels}} at {sampleRateHz} Hz, cleaned before import',
              signal,
            )
          : session.startedAt
            ? t('{count, plural, one {# channel} other {# channels}} at {sampleRateHz} Hz, raw', signal)
            : t(
                '{count, plural, one {# channel} other {# channels}} at {sampleRateHz} Hz, as in its file',
                signal,
              ),
    ],
  ];
  return (
    <section className="stack tight" aria-label={t('Details')}>
      <h2>{t('Details')}</h2>
      <dl className="facts notes">
        {facts.map(([name, text], index) =>
          text ? (
            <Fragment key={index}>
              <dt>{name}</dt>
              <dd>{text}</dd>
            </Fragment>
          ) : null,
        )}
      </dl>
    </section>
  );
}
