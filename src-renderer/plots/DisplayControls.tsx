import type { ReactNode } from 'react';
import { Checkbox, Select } from '../components/controls/fields.tsx';
import { releaseKeys } from '../components/controls/use-keys.ts';
import { t } from '../i18n.ts';
import { useStore } from '../store.ts';
import { useWorkspace } from '../state/workspace.ts';
import { type Display, display, FILTERS, ROW_HEIGHTS_UV, chooseScale } from './display.ts';

export function DisplayControls(): ReactNode {
  const current = useStore(display);
  const { mainsHz } = useWorkspace().settings;
  const change = (changes: Partial<Display>): void => {
    display.set({ ...current, ...changes });
    releaseKeys();
  };
  return (
    <>
      <Select
        inline
        label={t('Scale [of traces]')}
        value={current.rowUv}
        options={ROW_HEIGHTS_UV.map((rowUv) => [rowUv, `${rowUv} µV`])}
        onChange={(rowUv) => {
          chooseScale(rowUv);
          releaseKeys();
        }}
      />
      <Select
        inline
        label={t('Filter')}
        value={current.filter}
        options={(Object.keys(FILTERS) as Display['filter'][]).map((name) => [
          name,
          name === 'Off' ? t('Off [filter]') : name,
        ])}
        onChange={(filter) => change({ filter })}
      />
      <Checkbox checked={current.notch} onChange={(notch) => change({ notch })}>
        <span className="small muted">{t('{mainsHz} Hz notch', { mainsHz })}</span>
      </Checkbox>
    </>
  );
}
