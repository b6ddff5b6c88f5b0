import { useState, type ReactNode } from 'react';
import type { ReportResult } from '../../../../src-shared/api/report.ts';
import { messageOf } from '../../../../src-shared/errors.ts';
import {
  LANGUAGE_NAMES,
  PARTICIPANT_LANGUAGES,
  type Language,
} from '../../../../src-shared/messages/languages.ts';
import type { Words } from '../../../../src-shared/messages/message.ts';
import type { Summary } from '../../../../src-shared/reports/sections.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { FolderField } from '../../../components/controls/FolderField.tsx';
import { Checkbox, Select } from '../../../components/controls/fields.tsx';
import { nameFault } from '../../../components/controls/file-name.ts';
import { CloseFooter, Dialog } from '../../../components/dialogs/Dialog.tsx';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { t } from '../../../i18n.ts';
import { chooseFile } from '../../../state/choose-file.ts';
import { attempt } from '../../../state/notices.ts';
import { createStore, useStore } from '../../../store.ts';

const lastFolder = createStore<string | null>(null);

interface Props {
  firstName: string;
  offersLanguages?: boolean;
  /** Null while it is being brought up to date. */
  summary: Summary | null;
  language: Language;
  onClose(): void;
}

export function SaveDialog({
  firstName,
  summary,
  language: firstLanguage,
  offersLanguages,
  onClose,
}: Props): ReactNode {
  const folder = useStore(lastFolder);
  const [name, setName] = useState(firstName);
  const [language, setLanguage] = useState(firstLanguage);
  const [overwrite, setOverwrite] = useState(false);
  const [isSaving, setSaving] = useState(false);
  const [fault, setFault] = useState<Words | null>(null);
  const [result, setResult] = useState<ReportResult | null>(null);

  const chooseFolder = async (): Promise<string | null> => {
    lastFolder.set((await chooseFile('report-folder')) ?? folder);
    return lastFolder.get();
  };
  const save = async (): Promise<void> => {
    if (!summary || isSaving) return;
    const stem = name.trim().replace(/\.pdf$/i, '');
    const refusal = nameFault(stem);
    if (refusal) return setFault(refusal);
    const parent = folder ?? (await chooseFolder());
    if (parent === null) return;
    setSaving(true);
    await call('report.save', { summary, language, path: `${parent}/${stem}.pdf`, overwrite }).then(
      setResult,
      (error: unknown) => setFault(messageOf(error)),
    );
    setSaving(false);
  };

  return (
    <Dialog title={t('Save the summary')} onClose={onClose}>
      {result ? (
        <>
          <Callout tone="good">
            <span role="status">{t('Saved to {path}', { path: result.path })}</span>
          </Callout>
          <Warnings warnings={result.warnings} />
          <CloseFooter onClose={onClose} />
        </>
      ) : (
        <>
          <label className="field">
            <span className="label">{t('Name of the .pdf file')}</span>
            <input
              spellCheck={false}
              value={name}
              onChange={({ target }) => setName(target.value)}
              onKeyDown={({ key }) => key === 'Enter' && attempt(save())}
            />
          </label>
          {offersLanguages && (
            <Select<Language>
              label={t('Language of the summary')}
              value={language}
              options={PARTICIPANT_LANGUAGES.map((one) => [one, LANGUAGE_NAMES[one]] as const)}
              onChange={setLanguage}
            />
          )}
          <FolderField folder={folder} choose={chooseFolder} />
          <Checkbox checked={overwrite} onChange={setOverwrite}>
            {t('Replace a file of this name')}
          </Checkbox>
          {fault && <Callout tone="error">{t(fault)}</Callout>}
          <footer>
            <Button onClick={onClose}>{t('Cancel')}</Button>
            <Button look="primary" disabled={!summary || isSaving} onClick={() => attempt(save())}>
              {isSaving ? t('Saving…') : t('Save')}
            </Button>
          </footer>
        </>
      )}
    </Dialog>
  );
}
