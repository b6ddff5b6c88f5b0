import type { ReactNode } from 'react';
import { t } from '../../i18n.ts';
import { hrefOf } from '../../state/route.ts';

const PAGES = {
  statistics: [t('Statistics'), hrefOf('statistics')],
  kept: [t('Kept analyses'), hrefOf('statistics', 'kept')],
  models: [t('Models'), hrefOf('models')],
  runs: [t('Runs'), hrefOf('models', 'runs')],
  saved: [t('Saved models'), hrefOf('models', 'saved')],
};

export function AnalysisTabs({ current }: { current: keyof typeof PAGES }): ReactNode {
  return (
    <>
      <h1>{t('Analysis')}</h1>
      <nav className="tabs" aria-label={t('Analysis')}>
        {Object.entries(PAGES).map(([page, [title, href]]) => (
          <a key={page} href={href} aria-current={page === current}>
            {title}
          </a>
        ))}
      </nav>
    </>
  );
}
