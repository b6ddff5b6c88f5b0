import type { ReactNode } from 'react';
import iconUrl from '../../../resources/icons/icon.svg';
import { CohortButton, ImportButton, PracticeButton } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { hrefOf } from '../../state/route.ts';

export function Welcome(): ReactNode {
  return (
    <div className="welcome">
      <img src={iconUrl} alt="" width="60" height="60" />
      <h1>{t('Welcome to Stillwave')}</h1>
      <p className="muted">
        {t(
          'Run the six-situation protocol, review the EEG, and test models on people they have not seen. Everything stays on this computer.',
        )}
      </p>
      <div className="ways">
        <section className="card stack">
          <h2>{t('Rehearse a visit')}</h2>
          <p className="muted grow">
            {t('Go through the whole protocol on a simulated headset. It takes about five minutes.')}
          </p>
          <PracticeButton look="primary" />
        </section>
        <section className="card stack">
          <h2>{t('Look around')}</h2>
          <p className="muted grow">{t('Eight simulated participants fill Review, Data set and Models.')}</p>
          <CohortButton />
        </section>
        <section className="card stack">
          <h2>{t('Work on real EEG')}</h2>
          <p className="muted grow">{t('Bring in DASPS, or your own recordings with a table of labels.')}</p>
          <ImportButton />
        </section>
      </div>
      <p className="muted">
        {t('Is a participant waiting? <link>Set up a visit</link>', {
          link: (text) => <a href={hrefOf('record')}>{text}</a>,
        })}
      </p>
    </div>
  );
}
