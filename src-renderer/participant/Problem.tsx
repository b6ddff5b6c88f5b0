import './problem.css';
import { Check, TimerOff, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { range } from '../../src-shared/numbers.ts';
import type { ProblemScene } from '../../src-shared/api/participant-view.ts';
import type { Outcome } from '../../src-shared/study/run/arithmetic/results.ts';
import { useKeys } from '../components/controls/use-keys.ts';
import { t } from '../i18n.ts';
import { digitKeys } from './digits.ts';
import { Wording } from './Wording.tsx';

/** In the order of the keyboard's top row. */
const DIGITS = range(10).map((index) => (index + 1) % 10);

function Bar({ label, share, className }: { label: string; share: number; className: string }): ReactNode {
  return (
    <div
      className={`bar ${className}`}
      role="meter"
      aria-label={label}
      aria-valuenow={Math.round(100 * share)}
    >
      <span style={{ width: `${100 * share}%` }} />
    </div>
  );
}

function Feedback({ outcome }: { outcome: Outcome }): ReactNode {
  const [Icon, text] =
    outcome === 'right'
      ? [Check, t('Correct')]
      : outcome === 'wrong'
        ? [X, t('Incorrect')]
        : [TimerOff, t('Time is up')];
  return (
    <p className={`feedback ${outcome}`} role="status">
      <Icon />
      {text}
    </p>
  );
}

/** The problem and the keys keep their places in every kind of block, so that the eyes move alike. */
export function Problem({
  scene,
  onSolve,
}: {
  scene: ProblemScene;
  onSolve(value: number): void;
}): ReactNode {
  const { text, isOpen, instruction, pressure } = scene;
  const solve = (value: number): void => void (isOpen && onSolve(value));
  useKeys(digitKeys(solve));
  return (
    <div className="problem">
      <div className="comparison">
        {pressure && (
          <>
            <span>{t('Other people')}</span>
            <Bar className="average" label={t('Other people')} share={pressure.average} />
            <span>{t('You')}</span>
            <Bar className="own" label={t('You')} share={pressure.own} />
          </>
        )}
      </div>
      {/* Laid out from right to left, 7 − 2 would show as 2 − 7. */}
      <p className="sum" dir="ltr" role="math" aria-disabled={!isOpen}>
        {text} = ?
      </p>
      <div className="pace">
        {pressure?.outcome ? (
          <Feedback outcome={pressure.outcome} />
        ) : (
          pressure && (
            <Bar className="time" label={t('Time left')} share={pressure.leftSec / pressure.limitSec} />
          )
        )}
      </div>
      <div className="keypad" dir="ltr" role="group" aria-label={t('Your answer')}>
        {DIGITS.map((digit) => (
          <button
            key={digit}
            type="button"
            tabIndex={-1}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => solve(digit)}
          >
            {digit}
          </button>
        ))}
      </div>
      {instruction && <Wording className="muted" {...instruction} />}
    </div>
  );
}
