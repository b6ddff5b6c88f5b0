import './settings.css';
import type { ReactNode } from 'react';
import { hrefOf } from '../../state/route.ts';
import { GeneralSettings } from './GeneralSettings.tsx';
import { HeadsetSettings } from './HeadsetSettings.tsx';

export function SettingsScreen({ item }: { item: string | null }): ReactNode {
  const isHeadsets = item === 'headsets';
  return (
    <div className="screen">
      <header>
        <h1>Settings</h1>
        <nav className="tabs" aria-label="Settings">
          <a href={hrefOf('settings')} aria-current={!isHeadsets}>
            General
          </a>
          <a href={hrefOf('settings', 'headsets')} aria-current={isHeadsets}>
            Headsets
          </a>
        </nav>
        <span className="muted">Changes are saved as you make them.</span>
      </header>
      <div className="card flush sections scroll" key={item}>
        {isHeadsets ? <HeadsetSettings /> : <GeneralSettings />}
      </div>
    </div>
  );
}
