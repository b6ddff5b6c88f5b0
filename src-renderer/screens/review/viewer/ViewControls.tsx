import { ChevronLeft, ChevronRight, Keyboard } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { MONTAGES, type MontageName } from '../../../../src-shared/signal/derivations.ts';
import { durationSecOf, type Session } from '../../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { IconButton } from '../../../components/controls/Button.tsx';
import { Checkbox, Select } from '../../../components/controls/fields.tsx';
import { releaseKeys, useKeys } from '../../../components/controls/use-keys.ts';
import { t } from '../../../i18n.ts';
import { DisplayControls } from '../../../plots/DisplayControls.tsx';
import { useStore } from '../../../store.ts';
import { overlay } from '../use-cleaned.ts';
import { KeySheet } from './KeySheet.tsx';
import type { Paging } from './use-paging.ts';
import { changeView, rescale, view } from './view.ts';

const MONTAGE_TITLES: Record<MontageName, string> = {
  recorded: t('Recorded [montage]'),
  average: t('Average [montage]'),
  bipolar: t('Bipolar'),
};

export function ViewControls(): ReactNode {
  const { montage, isNegativeUp } = useStore(view);
  const { isOn, steps } = useStore(overlay);
  useKeys({
    '+': () => rescale(-1),
    '=': () => rescale(-1),
    '-': () => rescale(1),
    c: () => overlay.set({ isOn: !isOn, steps }),
    i: () => changeView({ isNegativeUp: !isNegativeUp }),
    m: () => changeView({ montage: MONTAGES[(MONTAGES.indexOf(montage) + 1) % MONTAGES.length] }),
  });
  return (
    <div className="row wrap display-controls" onChange={releaseKeys}>
      <Select
        inline
        label={t('Montage')}
        value={montage}
        options={MONTAGES.map((name) => [name, MONTAGE_TITLES[name]])}
        onChange={(name) => changeView({ montage: name })}
      />
      <DisplayControls />
      <Checkbox checked={isNegativeUp} onChange={(checked) => changeView({ isNegativeUp: checked })}>
        <span className="small muted">{t('Negative up')}</span>
      </Checkbox>
      <Checkbox checked={isOn} onChange={(checked) => overlay.set({ isOn: checked, steps })}>
        <span className="small muted">{t('Cleaned')}</span>
      </Checkbox>
    </div>
  );
}

export function PageControls({ session, paging }: { session: Session; paging: Paging }): ReactNode {
  const { span, situations } = paging;
  const [hasSheet, setSheet] = useState(false);
  useKeys({ '?': () => setSheet(true) });
  return (
    <div className="row display-controls" onChange={releaseKeys}>
      <Select
        inline
        label={t('Page')}
        value={paging.pageSec}
        options={paging.lengthsSec.map((sec) => [
          sec,
          sec < 120 ? `${sec} s` : t('{minutes} min', { minutes: sec / 60 }),
        ])}
        onChange={(pageSec) => changeView({ pageSec })}
      />
      {situations.length > 1 && (
        <div className="go-to">
          <Select
            inline
            label={t('Go to')}
            value={
              situations.findLast(({ startSample }) => startSample <= span.startSample)?.startSample ?? 0
            }
            options={[
              ...(situations[0].startSample > 0 ? [[0, t('Start [of a recording]')] as const] : []),
              ...situations.map(
                ({ trial, title, startSample }) =>
                  [startSample, trial === null ? t(term(title)) : `${trial}. ${t(term(title))}`] as const,
              ),
            ]}
            onChange={paging.moveTo}
          />
        </div>
      )}
      <div className="row push pager">
        <IconButton
          icon={ChevronLeft}
          label={t('Previous page')}
          data-repeats
          disabled={span.startSample === 0}
          onClick={() => paging.turn(-1)}
        />
        <span className="small figures">
          {clockTime(span.startSample / session.sampleRateHz)} / {clockTime(durationSecOf(session))}
        </span>
        <IconButton
          icon={ChevronRight}
          label={t('Next page')}
          data-repeats
          disabled={span.startSample === paging.lastStart}
          onClick={() => paging.turn(1)}
        />
        <IconButton icon={Keyboard} label={t('Keys (?)')} onClick={() => setSheet(true)} />
      </div>
      {hasSheet && <KeySheet onClose={() => setSheet(false)} />}
    </div>
  );
}
