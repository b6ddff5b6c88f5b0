import { useState, type ReactNode } from 'react';
import type { Media } from '../../../src-shared/study/protocol/media.ts';
import { rungSchema, type Rung } from '../../../src-shared/study/protocol/rung.ts';
import { validate } from '../../../src-shared/validate.ts';
import { call } from '../../api/client.ts';
import { NumberField, TextField } from '../../components/controls/fields.tsx';
import { FormDialog } from '../../components/dialogs/FormDialog.tsx';
import { MediaPicker, stored, type PickedFile } from '../../components/pickers/MediaPicker.tsx';
import { t } from '../../i18n.ts';

export function RungDialog({
  code,
  rung,
  onSaved,
  onClose,
}: {
  code: string;
  rung?: Rung;
  onSaved?(rung: Rung): void;
  onClose(): void;
}): ReactNode {
  const [id] = useState(() => rung?.id ?? crypto.randomUUID());
  const [title, setTitle] = useState(rung?.title ?? '');
  const [expected, setExpected] = useState(rung?.expected);
  const [script, setScript] = useState(rung?.script ?? '');
  const [files, setFiles] = useState<(Media | PickedFile)[]>(rung?.media ?? []);
  const save = async (): Promise<void> => {
    // Checked first, so that a refusal leaves no file behind.
    const draft = validate(rungSchema, {
      id,
      title,
      expected,
      script,
      media: files.map(({ kind, name }) => ({ kind, name, digest: '0'.repeat(64) })),
    });
    const saved = { ...draft, media: await Promise.all(files.map((file) => stored(file, code))) };
    await call('course.change', { code, rungs: [saved] });
    onSaved?.(saved);
  };
  return (
    <FormDialog
      title={rung ? t('Edit the situation') : t('Add a situation')}
      action={t('Save')}
      isWide
      onSubmit={save}
      onClose={onClose}
    >
      <div className="rung-fields">
        <TextField label={t('Feared situation')} value={title} maxLength={120} onChange={setTitle} />
        <NumberField label={t('Expected distress, 0 to 100')} value={expected} onChange={setExpected} />
      </div>
      <label className="field">
        <span className="label">{t('Script, which only you see')}</span>
        <textarea
          dir="auto"
          rows={5}
          maxLength={4000}
          value={script}
          onChange={({ target }) => setScript(target.value)}
        />
      </label>
      <MediaPicker
        files={files}
        onAdd={(added) => setFiles((old) => [...old, ...added])}
        onRemove={(at) => setFiles(files.toSpliced(at, 1))}
      />
    </FormDialog>
  );
}
