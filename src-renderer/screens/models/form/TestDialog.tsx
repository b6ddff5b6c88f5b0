import type { ReactNode } from 'react';
import { testPlanSchema, type TestPlan } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { Checkbox } from '../../../components/controls/fields.tsx';
import { CloseFooter, Dialog } from '../../../components/dialogs/Dialog.tsx';
import { t } from '../../../i18n.ts';
import { change, choices, NO_MANNER } from '../../../state/experiment.ts';
import { useStore } from '../../../store.ts';
import { CheckedField } from './SchemaFields.tsx';

const NUMBERS = {
  folds: t('Folds'),
  repeats: t('Repeats'),
  permutations: t('Permutations'),
  seed: t('Seed'),
};

export function TestDialog({ onClose }: { onClose(): void }): ReactNode {
  const { plan, includeCutShort, withOtherSplits, calibratesScores } = useStore(choices);
  const set = (changes: Partial<TestPlan>): void => change({ plan: { ...plan, ...changes } });
  return (
    <Dialog title={t('How to test')} onClose={onClose}>
      <div className="setting-grid">
        {(Object.keys(NUMBERS) as (keyof typeof NUMBERS)[]).map((key) => (
          <CheckedField
            key={key}
            label={NUMBERS[key]}
            value={plan[key]}
            schema={testPlanSchema.shape[key]}
            onChange={(value) => set({ [key]: value })}
          />
        ))}
      </div>
      <p className="muted small">
        {t(
          'With no number of folds, one person is left out at a time, and other splits have five. Each permutation is a whole run on shuffled labels; with none, labels are shuffled against the fixed estimates.',
        )}
      </p>
      <Checkbox checked={withOtherSplits} onChange={(isOn) => change({ withOtherSplits: isOn })}>
        {t('Afterwards, run the other two splits to compare')}
      </Checkbox>
      <Checkbox checked={calibratesScores} onChange={(isOn) => change({ calibratesScores: isOn })}>
        {t('Make the scores probabilities, which takes about three times as long')}
      </Checkbox>
      <Checkbox
        checked={plan.withCurve === true}
        onChange={(isOn) =>
          set(isOn ? { ...NO_MANNER, split: 'participant', withCurve: true } : { withCurve: undefined })
        }
      >
        {t('Draw a learning curve over people')}
      </Checkbox>
      <Checkbox
        checked={plan.laterSessions === true}
        onChange={(isOn) =>
          set({
            ...NO_MANNER,
            split: 'participant',
            ...(isOn && { split: 'trial', withinPerson: true, laterSessions: true }),
          })
        }
      >
        {t('Personal models: train on earlier sessions, and test on later ones')}
      </Checkbox>
      <Checkbox checked={includeCutShort} onChange={(isOn) => change({ includeCutShort: isOn })}>
        {t('Also use phases that were cut short')}
      </Checkbox>
      <Checkbox
        checked={plan.withinPerson && !plan.laterSessions}
        onChange={(withinPerson) =>
          set({ withinPerson, laterSessions: undefined, ...(withinPerson && { split: 'trial' }) })
        }
      >
        {t('Give each person a model of their own (optimistic)')}
      </Checkbox>
      <Checkbox
        checked={plan.leaveOneOut === true}
        onChange={(isOn) =>
          set(isOn ? { ...NO_MANNER, split: 'epoch', leaveOneOut: true } : { leaveOneOut: undefined })
        }
      >
        {t('Leave out one epoch at a time (optimistic)')}
      </Checkbox>
      <Checkbox checked={plan.selectOnAllRows} onChange={(selectOnAllRows) => set({ selectOnAllRows })}>
        {t('Choose features on all rows, as some papers do (optimistic)')}
      </Checkbox>
      <CloseFooter title={t('Done')} onClose={onClose} />
    </Dialog>
  );
}
