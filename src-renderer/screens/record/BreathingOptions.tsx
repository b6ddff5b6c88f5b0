import type { ReactNode } from 'react';
import {
  SEARCHED_BREATHS_PER_MIN,
  type Breathing,
} from '../../../src-shared/study/protocol/protocol-schema.ts';
import { Select } from '../../components/controls/fields.tsx';
import { t } from '../../i18n.ts';

export function BreathingOptions({
  value,
  onChange,
}: {
  value: Breathing;
  onChange(value: Breathing): void;
}): ReactNode {
  const paces = [...new Set([value.breathsPerMin, 7, ...SEARCHED_BREATHS_PER_MIN])]
    .filter((one) => one !== 'search')
    .sort((a, b) => b - a);
  return (
    <div className="row">
      <Select<Breathing['breathsPerMin']>
        label={t('Pace')}
        value={value.breathsPerMin}
        options={[
          ...paces.map(
            (breathsPerMin) =>
              [breathsPerMin, t('{breathsPerMin} breaths a minute', { breathsPerMin })] as const,
          ),
          ['search', t('Search from 6.5 to 4.5')],
        ]}
        onChange={(breathsPerMin) => onChange({ ...value, breathsPerMin })}
      />
      <Select<Breathing['feedback']>
        label={t('Feedback')}
        value={value.feedback}
        options={[
          ['heart', t('Heart')],
          ['alpha', t('Alpha')],
          ['none', t('None')],
        ]}
        onChange={(feedback) => onChange({ ...value, feedback })}
      />
    </div>
  );
}
