import { Boxes, Download, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { MAX_MODEL_BYTES, modelFileText, parseModelFile } from '../../../src-shared/analysis/models/model.ts';
import type { ModelSummary } from '../../../src-shared/api/types.ts';
import { call } from '../../api/client.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { OpenJsonButton } from '../../components/controls/OpenJsonButton.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { dateTime } from '../../components/study/format.ts';
import { ValidationBadge } from '../../components/study/ValidationBadge.tsx';
import { t } from '../../i18n.ts';
import { download } from '../../state/download.ts';
import { attempt, notify, notifyError } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { useStore } from '../../store.ts';
import { checkModel } from './actions.ts';
import { runner } from './runners.ts';
import { scoreTitle, testTitle } from './titles.ts';

async function exportModel({ id, name }: ModelSummary): Promise<void> {
  download(
    `${name}.json`,
    [modelFileText({ name, model: await call('models.get', { id }) })],
    'application/json',
  );
}

async function importModel(json: unknown): Promise<void> {
  const { name, wasHere } = await call('models.save', parseModelFile(json));
  if (wasHere) notify(t('“{name}” is here already.', { name }));
}

export function SavedModels({ models }: { models: ModelSummary[] }): ReactNode {
  const { study } = useWorkspace();
  const isBusy = useStore(runner.running) !== null;
  const importButton = (
    <OpenJsonButton limitBytes={MAX_MODEL_BYTES} onOpen={importModel} onFault={notifyError}>
      {t('Import a model')}
    </OpenJsonButton>
  );
  if (models.length === 0) {
    return (
      <Empty
        icon={Boxes}
        title={t('No saved models')}
        text={t('Evaluate a recipe and choose Save as a model, or import one from a colleague.')}
      >
        {importButton}
      </Empty>
    );
  }
  return (
    <>
      <div className="row">
        <span className="muted small grow">
          {t(
            'An exported model holds participant codes, and can hold their features. Share it as you would the data.',
          )}
        </span>
        {importButton}
      </div>
      <div className="card flush scroll">
        <table className="listing" aria-label={t('Saved models')}>
          <thead>
            <tr>
              <th>{t('Name')}</th>
              <th>{t('Saved [date]')}</th>
              <th>{t('Tested on')}</th>
              <th className="number">{t('Balanced accuracy')}</th>
              <th colSpan={2}>{t('Status')}</th>
            </tr>
          </thead>
          <tbody>
            {models.map((model) => (
              <tr key={model.id}>
                <th scope="row">{model.name}</th>
                <td>{dateTime(model.createdAt)}</td>
                <td>{testTitle(model.evaluation)}</td>
                <td className="number">{scoreTitle(model.evaluation)}</td>
                <td>
                  <ValidationBadge evaluation={model.evaluation} />{' '}
                  <DataKindBadge kind={model.evaluation.selection.dataKind} />{' '}
                  {model.evaluation.holdsWithdrawn && (
                    <span className="badge caution">{t('Holds somebody who withdrew')}</span>
                  )}
                </td>
                <td className="number">
                  {model.evaluation.imported && (
                    <Button disabled={isBusy} onClick={() => attempt(checkModel(model.id, study))}>
                      {t('Test on this workspace')}
                    </Button>
                  )}
                  <IconButton
                    icon={Download}
                    label={t('Export {name}', { name: model.name })}
                    onClick={() => attempt(exportModel(model))}
                  />
                  <Confirm
                    title={t('Delete this model?')}
                    action={t('Delete')}
                    onConfirm={() => attempt(call('models.remove', { id: model.id }))}
                    text={t('“{name}” will be gone. Its sessions and results stay.', { name: model.name })}
                  >
                    {(ask) => (
                      <IconButton
                        icon={Trash2}
                        label={t('Delete {name}', { name: model.name })}
                        onClick={ask}
                      />
                    )}
                  </Confirm>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
