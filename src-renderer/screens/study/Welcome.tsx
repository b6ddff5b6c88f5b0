import { CalendarCog, Sheet } from 'lucide-react';
import type { ReactNode } from 'react';
import iconUrl from '../../../resources/icons/icon.svg';
import { EXPOSURE_SESSION } from '../../../src-shared/study/protocol/protocol.ts';
import { Button } from '../../components/controls/Button.tsx';
import {
  CohortButton,
  ImportButton,
  PracticeButton,
  SimulateButton,
} from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { useHelpPage } from '../../state/help.ts';
import { hrefOf } from '../../state/route.ts';

export function Welcome({ onPlan, onRoster }: { onPlan(): void; onRoster(): void }): ReactNode {
  useHelpPage('README.md');
  return (
    <div className="welcome">
      <img src={iconUrl} alt="" width="60" height="60" />
      <h1>{t('Welcome to Stillwave')}</h1>
      <p className="muted">
        {t(
          'Run a visit, a course of exposure or a whole study. Everything stays on this computer, and F1 opens the manual.',
        )}
      </p>
      <p className="muted">
        {t('Is a participant waiting? <link>Set up a visit</link>', {
          link: (text) => <a href={hrefOf('record')}>{text}</a>,
        })}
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
          <p className="muted grow">
            {t('Simulated participants fill every screen, and can be removed again.')}
          </p>
          <CohortButton />
          <SimulateButton protocol={EXPOSURE_SESSION.id}>{t('See a simulated course')}</SimulateButton>
          <SimulateButton protocol="study">{t('See a simulated study')}</SimulateButton>
        </section>
        <section className="card stack">
          <h2>{t('Work on real EEG')}</h2>
          <p className="muted grow">{t('Bring in DASPS, or your own recordings with a table of labels.')}</p>
          <ImportButton />
        </section>
        <section className="card stack">
          <h2>{t('Run a study')}</h2>
          <p className="muted grow">{t('Plan its groups and visits, and see who is due.')}</p>
          <Button icon={CalendarCog} onClick={onPlan}>
            {t('Plan a study')}
          </Button>
          <Button icon={Sheet} onClick={onRoster}>
            {t('Import a roster')}
          </Button>
        </section>
      </div>
    </div>
  );
}
