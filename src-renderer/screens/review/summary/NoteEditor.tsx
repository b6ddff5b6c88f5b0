import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { canEdit } from '../../../../src-shared/study/review/review.ts';
import { MAX_NOTE_LENGTH } from '../../../../src-shared/study/session/reviewing.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { t } from '../../../i18n.ts';
import { edit } from '../edit.ts';

const IDLE_MS = 3000;

/** Saves on leaving the field, the screen or the page, and after a pause in typing. */
export function NoteEditor({ session }: { session: Session }): ReactNode {
  const { note } = session.review;
  const [draft, setDraft] = useState<string | null>(null);
  // Once it is stored, the field follows the session again, and so an undo.
  if (draft === note) setDraft(null);
  const [sent, setSent] = useState<string | null>(null);
  if (draft === null && sent !== null) setSent(null);
  const saveOnce = (): void => {
    if (draft !== null && draft !== sent) edit(session, { kind: 'note', before: note, after: draft });
    setSent(draft);
  };
  const saveLater = useEffectEvent(saveOnce);
  useEffect(() => {
    const timer = setTimeout(saveLater, IDLE_MS);
    return () => clearTimeout(timer);
  }, [draft]);
  useEffect(() => {
    const save = (): void => saveLater();
    window.addEventListener('beforeunload', save);
    return () => {
      window.removeEventListener('beforeunload', save);
      save();
    };
  }, []);
  return (
    <label className="field summary-note">
      <span className="label">{t('Reviewer’s note')}</span>
      <textarea
        dir="auto"
        maxLength={MAX_NOTE_LENGTH}
        disabled={!canEdit(session)}
        placeholder={
          canEdit(session)
            ? t('What a reader of the summary should know')
            : t('Resume or close this session first.')
        }
        value={draft ?? note}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={saveOnce}
      />
    </label>
  );
}
