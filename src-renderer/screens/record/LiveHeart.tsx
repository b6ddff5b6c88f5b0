import { Heart } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Output } from '../../../src-shared/api/contract.ts';
import { call } from '../../api/client.ts';
import { t } from '../../i18n.ts';
import { pathThrough } from '../../plots/polyline.ts';
import { health } from '../../state/recorder.ts';
import { useStore } from '../../store.ts';
const TREND_SEC = 180;
/** So that an even heart draws an even line. */
const LEAST_SPAN_BPM = 30;
const ASK_EVERY_MS = 2000;

export function useHeartRates(): Output<'recording.heartRates'> {
  const [rates, setRates] = useState<Output<'recording.heartRates'>>([]);
  useEffect(() => {
    const ask = (): void => void call('recording.heartRates').then(setRates, () => undefined);
    const timer = setInterval(ask, ASK_EVERY_MS);
    ask();
    return () => clearInterval(timer);
  }, []);
  return rates;
}

function Trend(): ReactNode {
  const rates = useHeartRates();
  const endSec = Math.max(TREND_SEC, rates.at(-1)?.[0] ?? 0);
  const shown = rates.filter(([sec]) => sec >= endSec - TREND_SEC);
  const known = shown.flatMap(([, bpm]) => bpm ?? []);
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const spanBpm = Math.max(LEAST_SPAN_BPM, 1.2 * (most - least));
  return (
    <svg
      className="grow"
      viewBox="0 0 1 1"
      preserveAspectRatio="none"
      role="img"
      aria-label={t('Heart rate over the last three minutes')}
    >
      <path
        d={pathThrough(
          shown.map(([sec, bpm]) => [
            1 - (endSec - sec) / TREND_SEC,
            bpm && 0.5 - (bpm - (least + most) / 2) / spanBpm,
          ]),
        )}
      />
    </svg>
  );
}

/** Nothing pulses or changes colour: the participant may be able to see it. */
export function LiveHeart(): ReactNode {
  const { heart } = useStore(health);
  if (!heart) return null;
  return (
    <div className="row live-heart" role="group" aria-label={t('Heart rate')}>
      <Heart />
      {heart.bpm === null ? (
        <span className="muted small">{t('No heartbeat')}</span>
      ) : (
        <span className="figures">
          <strong>{Math.round(heart.bpm)}</strong> <span className="muted small">{t('a minute')}</span>
        </span>
      )}
      <Trend />
    </div>
  );
}
