import { FlaskConical, Repeat2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { sum } from '../../../src-shared/numbers.ts';
import { joinedSpans } from '../../../src-shared/signal/signal.ts';
import { LEVELS, type Level } from '../../../src-shared/study/session/levels.ts';
import type { ReviewState } from '../../../src-shared/study/session/reviewing.ts';
import type { DataKind, Session, SessionStatus } from '../../../src-shared/study/session/session.ts';
import { t } from '../../i18n.ts';
import { DATA_KIND_TITLES, LEVEL_TITLES, REVIEW_STATE_TITLES, STATUS_TITLES } from './format.ts';

/** Shown wherever data appears that was not measured from the participant. */
export function DataKindBadge({ kind }: { kind: DataKind }): ReactNode {
  if (kind === 'measured') return null;
  const Icon = kind === 'simulated' ? FlaskConical : Repeat2;
  return (
    <span className="badge caution">
      <Icon />
      {DATA_KIND_TITLES[kind]}
    </span>
  );
}

const STATUS_TONES = { recording: 'good', complete: '', stopped: 'caution', interrupted: 'error' };

export function StatusBadge({ status }: { status: SessionStatus }): ReactNode {
  return <span className={`badge ${STATUS_TONES[status]}`}>{STATUS_TITLES[status]}</span>;
}

export function ReviewBadge({ state }: { state: ReviewState }): ReactNode {
  return (
    state !== 'recorded' && (
      <span className={state === 'reviewed' ? 'badge good' : 'badge error'}>
        {REVIEW_STATE_TITLES[state]}
      </span>
    )
  );
}

export function LostSignal({ gaps, sampleRateHz }: Pick<Session, 'gaps' | 'sampleRateHz'>): ReactNode {
  const counts = joinedSpans(gaps).map(({ sampleCount }) => sampleCount);
  if (counts.length === 0) return null;
  const lostSec = sum(counts) / sampleRateHz;
  return (
    <span className="badge caution figures">
      {t('{lostSec} s lost in {count, plural, one {# gap} other {# gaps}}', {
        lostSec: lostSec.toFixed(lostSec < 1 ? 2 : lostSec < 100 ? 1 : 0),
        count: counts.length,
      })}
    </span>
  );
}

export function Missing(): ReactNode {
  return (
    <span className="muted" role="img" aria-label={t('none [value]')}>
      –
    </span>
  );
}

/** The level in words, and as rising bars for a quick scan down a column. */
export function LevelLabel({ level }: { level: Level | null }): ReactNode {
  if (!level) return <Missing />;
  return (
    <span className="level">
      <svg width="15" height="12" aria-hidden>
        {LEVELS.map((_, bar) => (
          <rect
            key={bar}
            x={bar * 4}
            y={9 - bar * 3}
            width="3"
            height={3 + bar * 3}
            rx="0.8"
            fill={bar <= LEVELS.indexOf(level) ? `var(--level-${level})` : 'var(--line)'}
          />
        ))}
      </svg>
      {LEVEL_TITLES[level]}
    </span>
  );
}

export function PaperBadge({ session, form }: { session: Session; form: string }): ReactNode {
  return session.review.paperForms?.includes(form) && <span className="badge">{t('From paper')}</span>;
}
