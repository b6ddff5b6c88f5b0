import type { ReactNode } from 'react';
import type { PacerScene } from '../../src-shared/api/participant-view.ts';
import { t } from '../i18n.ts';
import './guided.css';

export function Pacer({ scene: { half, halfSec, feedback } }: { scene: PacerScene }): ReactNode {
  const isIn = half % 2 === 0;
  return (
    <div className="pacer">
      <div className="ring">
        <div
          key={half}
          data-must-move
          className={isIn ? 'in' : 'out'}
          style={{ animationDuration: `${halfSec}s` }}
        />
      </div>
      <p role="status">{isIn ? t('Breathe in') : t('Breathe out')}</p>
      <div className={feedback ? 'response' : 'response away'}>
        <div
          role="meter"
          aria-label={t('Your body’s response')}
          aria-valuenow={Math.round(100 * (feedback?.level ?? 0))}
        >
          <div
            className={feedback?.isFrozen ? 'frozen' : undefined}
            style={{ width: `${100 * (feedback?.level ?? 0)}%` }}
          />
        </div>
        <span className="muted">
          {feedback?.isFrozen ? t('Waiting for a clear signal') : t('Your body’s response')}
        </span>
      </div>
    </div>
  );
}
