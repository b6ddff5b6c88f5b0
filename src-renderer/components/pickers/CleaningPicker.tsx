import type { ReactNode } from 'react';
import {
  CLEANING_LIST,
  cleaningStepSchema,
  type CleaningStep,
} from '../../../src-shared/cleaning/registry.ts';
import { t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Checkbox, Select } from '../controls/fields.tsx';

/** In the order in which they run. */
const TITLES = {
  notch: t('Mains notch'),
  'band-pass': t('Band-pass'),
  reference: t('Average reference'),
  eyes: t('Eyes (iWASOBI)'),
  muscle: t('Muscle (BSS-CCA)'),
  resample: t('Resample to 128 Hz'),
  quality: t('Quality gate'),
  repair: t('Repair epochs'),
};
type StepId = keyof typeof TITLES;
const ORDER = Object.keys(TITLES) as StepId[];

const PASS_BANDS_HZ = [
  [4, 45],
  [1, 45],
  [0.5, 45],
  [1, 30],
];

interface Props {
  steps: CleaningStep[];
  onChange(steps: CleaningStep[]): void;
  without?: StepId[];
}

export function CleaningPicker({ steps, onChange, without = [] }: Props): ReactNode {
  const { mainsHz } = useWorkspace().settings;
  const put = (id: StepId, settings: object | null): void => {
    const others = steps.filter((step) => step.id !== id);
    const added = settings ? [cleaningStepSchema.parse({ id, ...settings })] : [];
    onChange([...others, ...added].sort((a, b) => ORDER.indexOf(a.id) - ORDER.indexOf(b.id)));
  };
  const band = steps.find((step) => step.id === 'band-pass');
  const bandText = band && `${band.lowHz ?? 0}–${band.highHz ?? '∞'} Hz`;
  const bands = new Map(PASS_BANDS_HZ.map(([lowHz, highHz]) => [`${lowHz}–${highHz} Hz`, { lowHz, highHz }]));
  return (
    <div className="tick-grid" role="group" aria-label={t('Cleaning steps')}>
      {ORDER.filter((id) => !without.includes(id)).map((id) => (
        <div key={id} title={t(CLEANING_LIST.find((step) => step.id === id)!.summary)}>
          <Checkbox
            checked={steps.some((step) => step.id === id)}
            onChange={(isOn) => put(id, isOn ? (id === 'notch' ? { mainsHz } : {}) : null)}
          >
            {TITLES[id]}
          </Checkbox>
        </div>
      ))}
      {bandText && (
        <Select
          inline
          label={t('Band')}
          value={bandText}
          options={[...new Set([...bands.keys(), bandText])].map((text) => [text, text])}
          onChange={(text) => bands.has(text) && put('band-pass', bands.get(text)!)}
        />
      )}
    </div>
  );
}
