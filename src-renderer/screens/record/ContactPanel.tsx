import type { ReactNode } from 'react';
import { CONTACT_ADVICE, isBadContact, type Contact } from '../../../src-shared/signal/contact.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { t } from '../../i18n.ts';
import { HeadMap } from '../../plots/HeadMap.tsx';
import { health } from '../../state/recorder.ts';
import { useStore } from '../../store.ts';

const CONTACT_TEXTS: Record<Contact, string> = {
  good: t('good [contact]'),
  fair: t('fair [contact]'),
  poor: t('poor [contact]'),
  flat: t('flat [contact]'),
  railed: t('railed [contact]'),
  humming: t('humming [contact]'),
  noisy: t('noisy [contact]'),
  unknown: t('unknown [contact]'),
};

export function ContactPanel({ hasAdvice }: { hasAdvice: boolean }): ReactNode {
  const { electrodes } = useStore(health);
  const badCount = electrodes.filter(({ contact }) => isBadContact(contact)).length;
  const groups = Map.groupBy(electrodes, ({ contact }) => contact);
  const summary =
    badCount > 0
      ? t('{badCount, plural, one {# bad} other {# bad}}', { badCount })
      : CONTACT_TEXTS[groups.has('fair') ? 'fair' : groups.has('good') ? 'good' : 'unknown'];
  return (
    <figure className={hasAdvice ? 'spectrum contact advised' : 'spectrum contact'} aria-label={t('Contact')}>
      <figcaption className={badCount > 0 ? 'bad' : undefined}>
        {t('Contact: {summary}', { summary })}
      </figcaption>
      <HeadMap
        label={t('Contact of each electrode')}
        dots={electrodes.map(({ name, contact }) => ({
          name,
          tone: isBadContact(contact) ? 'bad' : contact,
          text: CONTACT_TEXTS[contact],
        }))}
        hasNames={hasAdvice}
      />
      {hasAdvice && (
        <div className="stack tight small scroll">
          {[...groups].map(
            ([contact, own]) =>
              CONTACT_ADVICE[contact] && (
                <p key={contact}>
                  <strong>
                    {t('{contact}: {electrodes}.', {
                      contact: capitalised(CONTACT_TEXTS[contact]),
                      electrodes: own.map(({ name }) => name).join(', '),
                    })}
                  </strong>{' '}
                  {t(CONTACT_ADVICE[contact])}
                </p>
              ),
          )}
        </div>
      )}
    </figure>
  );
}
