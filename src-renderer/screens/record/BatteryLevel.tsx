import { Battery, BatteryLow } from 'lucide-react';
import type { ReactNode } from 'react';
import { LOW_BATTERY_PERCENT } from '../../../src-shared/signal/contact.ts';
import { t } from '../../i18n.ts';
import { health } from '../../state/recorder.ts';
import { useStore } from '../../store.ts';

export function BatteryLevel(): ReactNode {
  const percent = useStore(health).batteryPercent;
  if (percent === null) return null;
  const isLow = percent < LOW_BATTERY_PERCENT;
  return (
    <span className={isLow ? 'badge error' : 'badge'} role="status" aria-label={t('Battery')}>
      {isLow ? <BatteryLow /> : <Battery />}
      {Math.round(percent)}%
    </span>
  );
}
