import type { ReactNode } from 'react';
import type { CleanView } from '../../../../src-shared/analysis/extraction/clean-view.ts';
import type { Removal } from '../../../../src-shared/cleaning/step.ts';
import { isWords, type Words } from '../../../../src-shared/messages/message.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { ProgressLine } from '../../../components/dialogs/ProgressLine.tsx';
import { Callout } from '../../../components/layout/Callout.tsx';
import { CleaningPicker } from '../../../components/pickers/CleaningPicker.tsx';
import { t } from '../../../i18n.ts';
import { useStore } from '../../../store.ts';
import { cleaner, overlay } from '../use-cleaned.ts';

const KINDS: Record<Removal['kind'], string> = {
  eyes: t('Eyes'),
  muscle: t('Muscle'),
  repaired: t('Repaired'),
  rejected: t('Rejected'),
};

interface Props {
  cleaned: CleanView | Words | null;
  sampleRateHz: number;
  onMove(startSample: number): void;
}

export function CleaningPanel({ cleaned, sampleRateHz, onMove }: Props): ReactNode {
  const { isOn, steps } = useStore(overlay);
  const running = useStore(cleaner.running);
  if (!isOn) return null;
  return (
    <section className="stack" aria-label={t('Cleaning')}>
      <h2>
        {t('Cleaning')}{' '}
        <span className="muted small">{t('the stored signal, in grey, is never changed')}</span>
      </h2>
      <CleaningPicker
        steps={steps}
        without={['resample']}
        onChange={(changed) => overlay.set({ isOn, steps: changed })}
      />
      {running && <ProgressLine {...running} cancel={() => overlay.set({ isOn: false, steps })} />}
      {isWords(cleaned) ? (
        <Callout tone="error">{t(cleaned)}</Callout>
      ) : (
        cleaned && (
          <>
            <p className="small muted" role="status">
              {[...Map.groupBy(cleaned.removals, ({ kind }) => kind)]
                .map(([kind, own]) => t('{kind}: {count}', { kind: KINDS[kind], count: own.length }))
                .join(' · ') || t('Nothing was removed or rejected.')}
            </p>
            <div
              className="stack tight scroll small removals"
              role="group"
              aria-label={t('Removed and rejected')}
            >
              {cleaned.removals.map(({ startSample, kind, text }, index) => (
                <button
                  key={index}
                  type="button"
                  className="row plain"
                  title={t(text)}
                  onClick={() => onMove(startSample - sampleRateHz)}
                >
                  <span className="figures muted">{clockTime(startSample / sampleRateHz)}</span>
                  <strong>{KINDS[kind]}</strong>
                  <span className="clip">{t(text)}</span>
                </button>
              ))}
            </div>
          </>
        )
      )}
    </section>
  );
}
