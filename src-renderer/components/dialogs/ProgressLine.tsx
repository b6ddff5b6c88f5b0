import type { ReactNode } from 'react';
import type { Progress } from '../../../src-shared/analysis/context.ts';
import { t } from '../../i18n.ts';
import { Button } from '../controls/Button.tsx';

function timeLeft(remainingSec: number | null): string {
  if (remainingSec === null || remainingSec < 5) return '';
  return remainingSec < 90
    ? t('about {count} s left', { count: 5 * Math.round(remainingSec / 5) })
    : t('about {count} min left', { count: Math.round(remainingSec / 60) });
}

interface Props extends Progress {
  remainingSec?: number | null;
  cancel(): void;
}

export function ProgressLine({ stage, done, total, remainingSec = null, cancel }: Props): ReactNode {
  return (
    <div className="row">
      <div className="stack tight grow">
        <span className="small figures">
          {[
            total > 1
              ? t('{stage}: {done} of {total}', { stage: t(stage), done: Math.floor(done), total })
              : t(stage),
            timeLeft(remainingSec),
          ]
            .filter(Boolean)
            .join(', ')}
        </span>
        <progress aria-label={t(stage)} value={done} max={total} />
      </div>
      <Button onClick={cancel}>{t('Cancel')}</Button>
    </div>
  );
}
