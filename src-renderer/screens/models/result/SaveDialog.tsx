import { useState, type ReactNode } from 'react';
import type { Evaluation } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { MODEL_RERUNS } from '../../../../src-shared/analysis/evaluation/permutation.ts';
import { isValidated } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Dialog } from '../../../components/dialogs/Dialog.tsx';
import { t } from '../../../i18n.ts';
import { attempt } from '../../../state/notices.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { saveModel } from '../actions.ts';
import { labelsTitle } from '../titles.ts';

const MAX_NAME_LENGTH = 80;

export function SaveDialog({ evaluation, onClose }: { evaluation: Evaluation; onClose(): void }): ReactNode {
  const { study } = useWorkspace();
  const [name, setName] = useState(
    `${evaluation.recipe.id}, ${labelsTitle(evaluation)}`.slice(0, MAX_NAME_LENGTH),
  );
  return (
    <Dialog title={t('Save as a model')} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          onClose();
          attempt(saveModel(name.trim(), evaluation, study));
        }}
      >
        <p>
          {t(
            'The recipe is trained on all {count, plural, one {# session} other {# sessions}}, and keeps this result as its record.',
            { count: evaluation.sessionIds.length },
          )}
          {evaluation.permutation.method !== 'refit' &&
            ` ${t('Its p-value is first worked out anew, from up to {count} whole reruns, which can take a while.', { count: MODEL_RERUNS })}`}
          {!isValidated(evaluation) && ` ${t('Its estimates will be marked as not validated.')}`}
        </p>
        <label className="field">
          <span className="label">{t('Name')}</span>
          <input value={name} maxLength={MAX_NAME_LENGTH} onChange={({ target }) => setName(target.value)} />
        </label>
        <footer>
          <Button onClick={onClose}>{t('Cancel')}</Button>
          <Button look="primary" type="submit" disabled={name.trim() === ''}>
            {t('Train and save')}
          </Button>
        </footer>
      </form>
    </Dialog>
  );
}
