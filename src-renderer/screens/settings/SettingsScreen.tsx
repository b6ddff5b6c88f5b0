import './settings.css';
import type { ReactNode } from 'react';
import { t } from '../../i18n.ts';
import { hrefOf } from '../../state/route.ts';
import { DataSettings } from './data/DataSettings.tsx';
import { GeneralSettings } from './GeneralSettings.tsx';
import { HeadsetSettings } from './HeadsetSettings.tsx';
import { ProtocolSettings } from './ProtocolSettings.tsx';
import { ReviewSettings } from './ReviewSettings.tsx';

const PAGES = [
  { item: undefined, title: t('General'), View: GeneralSettings },
  { item: 'protocols', title: t('Built-in protocols'), View: ProtocolSettings },
  { item: 'headsets', title: t('Headsets'), View: HeadsetSettings },
  { item: 'review', title: t('Annotation'), View: ReviewSettings },
  { item: 'data', title: t('Data [settings]'), View: DataSettings },
];

export function SettingsScreen({ item }: { item: string | null }): ReactNode {
  const page = PAGES.find((one) => one.item === item) ?? PAGES[0];
  return (
    <div className="screen">
      <header>
        <h1>{t('Settings')}</h1>
        <nav className="tabs" aria-label={t('Settings')}>
          {PAGES.map((one) => (
            <a key={one.title} href={hrefOf('settings', one.item)} aria-current={one === page}>
              {one.title}
            </a>
          ))}
        </nav>
        <span className="muted">{t('Changes are saved as you make them.')}</span>
      </header>
      <div className="card flush sections scroll" key={item}>
        <page.View />
      </div>
    </div>
  );
}
