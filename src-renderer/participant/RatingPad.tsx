import { useEffect, useState, type ReactNode } from 'react';
import { range } from '../../src-shared/numbers.ts';
import { Button } from '../components/controls/Button.tsx';
import { useKeys } from '../components/controls/use-keys.ts';
import { t } from '../i18n.ts';
import { digitKeys } from './digits.ts';
import './guided.css';

/** A digit that was left standing must not become part of the next rating. */
const FORGET_MS = 10_000;

/** Digits and Enter, or one click. The keys work also while nothing is asked. */
export function RatingPad({
  isAsked,
  isQuiet,
  onRate,
}: {
  isAsked: boolean;
  isQuiet?: boolean;
  onRate(value: number): void;
}): ReactNode {
  const [typed, setTyped] = useState('');
  const rate = (value: number): void => {
    setTyped('');
    onRate(value);
  };
  const add = (digit: number): void => {
    const value = Number(`${typed}${digit}`);
    if (value === 100) rate(value);
    else setTyped(String(value > 100 ? digit : value));
  };
  useKeys({
    ...digitKeys(add),
    Enter: () => typed !== '' && rate(Number(typed)),
    Backspace: () => setTyped(typed.slice(0, -1)),
  });
  useEffect(() => {
    const timer = setTimeout(() => setTyped(''), FORGET_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const isOpen = isAsked || typed !== '';
  return (
    <div
      className={`rating-pad ${isOpen ? 'open' : isQuiet ? 'away' : ''}`}
      role="group"
      aria-label={t('Distress')}
      onMouseDown={(event) => event.preventDefault()}
    >
      <p className="row" role="status">
        <strong>{isAsked ? t('How much distress now?') : t('Distress')}</strong>
        <span className="typed figures">{typed}</span>
        <span className="muted push">
          {t('0 is completely calm, 100 the worst. Type it and press Enter.')}
        </span>
      </p>
      <div className="points" dir="ltr">
        {range(11).map((at) => (
          <Button key={at} onClick={({ detail }) => detail < 2 && rate(10 * at)}>
            {10 * at}
          </Button>
        ))}
      </div>
    </div>
  );
}
