import { Pencil } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { MAX_NOTE_LENGTH } from '../../../../src-shared/study/session/reviewing.ts';
import { enteredFor, FIELDS, type RosterPerson } from '../../../../src-shared/study/variables/roster.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { FormDialog } from '../../../components/dialogs/FormDialog.tsx';
import { t } from '../../../i18n.ts';

function NotesDialog({ person, onClose }: { person: RosterPerson; onClose(): void }): ReactNode {
  const [before] = useState(enteredFor(person, FIELDS.note));
  const [text, setText] = useState(String(before ?? ''));
  const save = (): Promise<unknown> =>
    call('study.enter', { code: person.code, changes: [{ field: FIELDS.note, before, after: text }] });
  return (
    <FormDialog
      title={t('Notes on {code}', { code: person.code })}
      action={t('Save')}
      onSubmit={save}
      onClose={onClose}
    >
      <textarea
        aria-label={t('Notes')}
        dir="auto"
        rows={8}
        maxLength={MAX_NOTE_LENGTH}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <p className="muted small">
        {t('Raters can read them. Write nothing that names the person or tells their group.')}
      </p>
    </FormDialog>
  );
}

export function PersonNotes({ person }: { person: RosterPerson }): ReactNode {
  const [isEditing, setEditing] = useState(false);
  const note = enteredFor(person, FIELDS.note);
  return (
    <section className="stack tight" aria-label={t('Notes')}>
      <div className="row">
        <h3 className="grow">{t('Notes')}</h3>
        <Button className="in-line" look="quiet" icon={Pencil} onClick={() => setEditing(true)}>
          {t('Write a note')}
        </Button>
      </div>
      {note === null ? (
        <p className="muted">{t('No notes.')}</p>
      ) : (
        <p className="person-note" dir="auto">
          {note}
        </p>
      )}
      {isEditing && <NotesDialog person={person} onClose={() => setEditing(false)} />}
    </section>
  );
}
